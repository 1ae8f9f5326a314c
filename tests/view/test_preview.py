"""The preview of an uploaded file, in which the user changes how it is read."""

import io

import pandas as pd
import pytest

from blackwell_env.formats import _read
from blackwell_env.view.dashboard.play._insights import GameInsights
from view.scenery import Player

STOPS = b"Our stops\nStop,Area,p,q\nEly,South,52.4,0.3\nAyr,North,55.5,-4.6\nRye,South,51,0.7\nWick,North,58.4,-3.1\n"
ROADS = pd.DataFrame({"from": list("abc"), "to": list("bcd"), "via": list("ddb"), "cost": [1, 2, 3]})


@pytest.fixture(autouse=True)
def no_contest(monkeypatch):
    """An upload starts the search for one, which takes seconds."""
    monkeypatch.setattr(GameInsights, "ask_for_contest", lambda self: None)


def workbook():
    with pd.ExcelWriter(file := io.BytesIO()) as writer:
        ROADS.to_excel(writer, sheet_name="Roads", index=False)
        pd.DataFrame({"town": list("dcba"), "Ward": list("wwex")}).to_excel(writer, sheet_name="Towns", index=False)
    return file.getvalue()


def shown(user):
    return user.board.menus["preview"]


def give(user, column, role):
    return user("read_as", name="role", value=[shown(user)["table"]["roles"], column, role])


def test_the_game_the_roles_and_the_parties_are_chosen_in_it():
    user = Player()("upload", STOPS, what="data", name="stops.csv")
    user("read_as", name="game", value="tour")
    assert shown(user)["refused"] and shown(user)["table"]["header"] == ["Stop", "Area", "p", "q"]
    assert give(user, 2, "lat").error and shown(user)["table"]["roles"] == [None, None, "lat", None]
    assert give(user, 3, "lon").history.game.about.problem.geographic
    assert not give(user, 3, "x").history.game.about.problem.geographic
    assert shown(user)["table"]["roles"] == ["label", None, "y", "x"]
    ((area, _),) = shown(user)["parties"]
    assert user("read_as", name="parties", value=area).history.game.parties == ("North", "South")
    assert shown(user("built_in")) is None


def test_a_workbook_offers_its_sheets_and_the_parties_of_another():
    user = Player("max-cut")("upload", workbook(), what="data", name="town.xlsx")
    assert [name for _, name in shown(user)["sheets"]] == ["Roads", "Towns"]
    user("read_as", name="sheet", value="Roads")
    assert shown(user)["table"]["roles"] == ["source", "target", None, "weight"]
    assert give(give(user, 2, "target"), 3, "").history.game.about.problem.weights.tolist() == [1, 1, 1]
    user("read_as", name="parties", value=shown(user)["parties"][0][0])
    assert (user.history.game.parties, shown(user)["party"]) == (("e", "w", "x"), "town.xlsx:Ward")


def test_rows_are_skipped_and_a_refused_file_is_discarded():
    user = Player()("upload", b"x,y\na,b\nb,c\n", what="data", name="path.csv")("read_as", name="skip", value="1")
    assert user.board.picture["labels"] == ["a", "b", "c"]
    assert user("read_as", name="skip", value="two").error and shown(user)["skip"] == "two"
    assert shown(user("discard"))["skip"] == "1"


def test_an_upload_is_read_once(monkeypatch):
    readings, read = [], _read._read
    monkeypatch.setattr(_read, "_read", lambda *arguments: readings.append(arguments) or read(*arguments))
    user = Player()("upload", b"from,to\na,b\nb,c\n", what="data", name="path.csv")
    assert shown(user)["table"]["roles"] == ["source", "target"] and len(readings) == 1


@pytest.mark.browser
@pytest.mark.slow
def test_in_a_browser(pages, tmp_path):
    from playwright.sync_api import expect

    (tmp_path / "town.xlsx").write_bytes(workbook())
    with pages.live(tmp_path) as (_, address), pages.window() as page:
        page.goto(address)
        user = pages.User(page)
        user.upload("Upload data", tmp_path / "town.xlsx")
        user.choose("Sheet", "Roads")
        user.choose("Role of column 3", "to")
        expect(user.field("Role of column 2")).to_have_value("")
        user.press(offer := "'Ward' in the sheet 'Towns' makes 3 parties")
        expect(user.button(offer)).to_have_attribute("aria-pressed", "true")
        assert not pages.barriers(page, ".bw-preview")
