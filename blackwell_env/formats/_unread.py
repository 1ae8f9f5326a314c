"""The formats that are known but not read, so that a refusal can name them."""

from __future__ import annotations

import re

from blackwell_env.formats.text._source import Source

_AS_CSV = "Save the table as CSV"
_AS_GRAPHML = "Export the graph as GraphML, or as an edge list"
_AS_PLACES = "Save the places as CSV, with the columns name, lat and lon"
_XML = r"\A\s*(?:<[?!][^>]*>\s*)*<"

_BINARY = (
    (rb"PAR1[\x00-\x1f]", "a Parquet file", _AS_CSV),
    (rb"ARROW1\x00|FEA1\x00", "an Arrow (Feather) file", _AS_CSV),
    (rb"\x89HDF", "an HDF5 file", _AS_CSV),
    (rb"MATLAB \d\.\d MAT-file", "a MATLAB file", _AS_CSV),
    (rb"SQLite format 3", "an SQLite database", _AS_CSV),
    (rb"(?:RDX[23]\n)?X\n\x00\x00", "an R data file (.rds or .RData)", "Save the table with write.csv"),
    (rb"<stata_dta>", "a Stata file", _AS_CSV),
    (rb"\$FL[23]@", "an SPSS file", _AS_CSV),
    (rb"\x80[\x02-\x05]", "a Python pickle, which could run any code", _AS_CSV),
    (rb"\x00\x00\x27\x0a", "a shapefile", _AS_PLACES),
    (rb"%PDF-", "a PDF document", _AS_CSV),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "a picture", "Give the data that it was drawn from"),
    (rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a", "a Zstandard, 7-Zip or RAR archive", "Unpack it"),
)
_TEXT = (
    (r"\A\s*EFG 2 [RD]", "a game in Gambit's extensive form (.efg)", "Export it from Gambit as .nfg"),
    (r"\A\s*#B?AGG", "an action-graph game (.agg)", "Export it from Gambit as .nfg"),
    (_XML + r"gambit:", "a Gambit workbook (.gbt)", "Export it from Gambit as .nfg"),
    (
        r'(?i)\A(?:\s*(?://|#).*\n|\s*/\*[^/]*/)*\s*(?:strict\s+)?(?:di)?graph\b\s*(?:"[^"]*"|\w+)?\s*\{',
        "a Graphviz DOT file",
        _AS_GRAPHML,
    ),
    (r"(?i)\A\s*dl[\s,]+(?:n[rcm]?\s*=|format\s*=)", "a UCINET DL file", _AS_GRAPHML),
    (r"(?i)\A\s*\*(?:node|tie) (?:data|properties)", "a NetDraw VNA file", _AS_GRAPHML),
    (r"(?m)^LEDA\.GRAPH", "a LEDA graph", _AS_GRAPHML),
    (r"(?i)\A\s*33D32945 STP", "a SteinLib STP file", _AS_GRAPHML),
    (r"\A\s*\(tlp ", "a Tulip graph", _AS_GRAPHML),
    (r"\A(?:>>digraph6<<)?&[?-~]+\s*\Z", "a digraph6 file", "Convert it to graph6"),
    (r"\A(?:#.*\n)*\S+ \d+\n\S+ \{", "networkx's multiline adjacency list", "Save it with write_edgelist"),
    (r"(?im)^@relation\s", "a Weka ARFF file", _AS_CSV),
    (r"\A\s*\{\\rtf", "a rich-text (RTF) document", "Save it as plain text"),
    (r"\Aversion https://git-lfs", "a Git LFS pointer, not the data", "Get the data with git lfs pull"),
    ("(?i)" + _XML + r"html", "an HTML page", "Download the raw file, not the page that shows it"),
    (_XML + r"kml", "a KML file", _AS_PLACES),
    (_XML + r"gpx", "a GPX file", _AS_PLACES),
    (_XML + r"gxl", "a GXL graph", _AS_GRAPHML),
    (_XML + r"graph\s[^>]*XGMML", "a Cytoscape XGMML file", _AS_GRAPHML),
    (_XML + r"Workbook", "an Excel 2003 XML file", "Save it as .xlsx or CSV"),
)


def refuse_binary(source: Source) -> None:
    for signature, name, remedy in _BINARY:
        if re.match(signature, source.data):
            raise source.error(None, f"this is {name}, and it is not read. {remedy}.")


def refuse_text(source: Source, head: str) -> None:
    for signature, name, remedy in _TEXT:
        if re.search(signature, head):
            raise source.error(None, f"this is {name}, and it is not read. {remedy}.")
    if _is_lgl(source, head):
        raise source.error(None, f"this is an LGL graph, and it is not read. {_AS_GRAPHML}.")


def _is_lgl(source: Source, head: str) -> bool:
    """Whether lines "# VERTEX" head lists of neighbours. It would pass for an edge list with comments."""
    if not re.match(r"# \S+\n", head):
        return False
    lines = head.split("\n")[:-1]
    heads = {line[2:] for line in lines if line.startswith("# ")}
    others = {line.partition(" ")[0] for line in lines if not line.startswith("#")}
    return source.has_suffix("lgl") or (len(heads) > 1 and 2 * len(heads & others) >= len(heads) - 1)
