"""Finding a problem's things by the names that another table has for them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence

from blackwell_env.formats.text._numbers import plain_id
from blackwell_env.formats.text._source import normalized


class Labels:
    """Each label's place. A name that is no label finds the one with its ``spelling``, if only one has that."""

    def __init__(self, labels: Sequence[str], spelling: Callable[[str], str] = plain_id) -> None:
        self.labels, self._spelling = [normalized(str(label)).strip() for label in labels], spelling
        spelled = list(map(spelling, self.labels))
        counts = Counter(spelled)
        self.places = {name: at for at, name in enumerate(spelled) if counts[name] == 1}
        self.places |= {label: at for at, label in enumerate(self.labels)}

    def find(self, name: str) -> int | None:
        return self.places[name] if name in self.places else self.places.get(self._spelling(name))

    def __contains__(self, name: object) -> bool:
        return self.find(str(name)) is not None
