"""The events of an XML text, which src/epidemic/xml.c passes on to the reader of GraphML."""

from collections.abc import Iterator
from xml.parsers import expat

BLOCK_SIZE = 1 << 20

Event = tuple[str | int, ...]  # its kind, its line, and one or more texts


class _Declarations(Exception):
    """Ends the parsing before any entity is declared, let alone expanded."""


def events(text: bytes, encoding: str | None) -> Iterator[Event]:
    """Yields events of the kinds start, end, text, declarations, entity and error."""
    found: list[Event] = []
    parser = expat.ParserCreate(encoding)
    parser.ordered_attributes = True

    def add(kind: str, *texts: str) -> None:
        found.append((kind, parser.CurrentLineNumber, *texts))

    def on_doctype(name: str, _system: str | None, _public: str | None, has_subset: bool) -> None:
        if has_subset:
            add("declarations", name)
            raise _Declarations

    parser.StartElementHandler = lambda tag, pairs: add("start", tag, *pairs)
    parser.EndElementHandler = lambda tag: add("end", tag)
    parser.CharacterDataHandler = lambda data: add("text", data)
    parser.StartDoctypeDeclHandler = on_doctype
    parser.SkippedEntityHandler = lambda name, _is_parameter: add("entity", name)
    try:
        for start in range(0, len(text) + 1, BLOCK_SIZE):
            parser.Parse(text[start : start + BLOCK_SIZE], start + BLOCK_SIZE > len(text))
            yield from found
            found.clear()
    except _Declarations:
        pass
    except expat.ExpatError as error:
        add("error", expat.ErrorString(error.code))
    except (LookupError, ValueError):
        add("error", "unknown encoding")
    yield from found
