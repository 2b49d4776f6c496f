"""Turn the bytes of a text file into clean text with \\n line ends."""

import codecs
import io
import re
import unicodedata
from collections.abc import Iterator

from slrteach.errors import DataError, warn
from slrteach.reader.unreadable import SAVE_AS_TABLE

_SAMPLE_BYTES = 65_536
_BLOCK = 8192  # characters
_STRIDE, _BLOCKS_AT_AN_END = 8, 64
# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gb18030", "cp949", "cp950"]
# A few column names are too little for the detector alone, so the bytes of everyday words narrow its choice.
_EVERYDAY_WORDS = {
    rb"[\xa8\xc0-\xdf]?[\xb8\xe0-\xff]+|[\xc0-\xdf]+": ["cp1251", "cp1253", "cp1255"],
    rb"[\xa2\xb8-\xd9]?[\xdc-\xfe]+": ["cp1253"],
    rb"(?:[\xb0-\xc8][\xa1-\xfe])+": ["cp949"],
    rb"(?:[\xb0-\xd7][\xa1-\xfe])+": ["gb18030"],
    rb"(?:[\x81-\x83\x88-\x98][\x40-\xfc]){2,}": ["cp932"],
}
_OTHER_FORMATS = {
    rb"%PDF-": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture",
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!": "a compressed file",
    rb"\{\\rtf": "a rich-text document",
    rb"(?i)\s*<(!doctype|html|head>|table[ >]|\?xml)": "a web page or an XML file",
    rb'\s*(\[\s*)?\{\s*"[^"\n]*"\s*:': "a JSON file or a notebook",
}
_CONTROLS = re.compile(r"[\x01-\x08\x0e-\x19\x1c-\x1f]")
_INVISIBLE = "\0\x1a\f\ufeff\u200b\u200e\u200f"
_TERMINAL_COLOUR = re.compile(r"\x1b\[[\d;]*m")


def decode(content: bytes, name: str, encoding: str | None) -> Iterator[str]:
    """Yield the text in blocks of whole lines, so that a long file is never in memory twice."""
    content = content.removeprefix(codecs.BOM_UTF8)
    for signature, description in _OTHER_FORMATS.items():
        if re.match(signature, content[:1000]):
            raise DataError(f"{name} is {description}, not a table. {SAVE_AS_TABLE}")
    encoding, errors = encoding or _wide_encoding(content), "strict"
    try:
        _refuse_binary(content[:_SAMPLE_BYTES].decode(encoding or "latin-1", "replace"), name)
    except (LookupError, TypeError, UnicodeError):
        raise DataError(
            f"There is no encoding {encoding!r}. Try encoding='utf-8', 'utf-16' or 'cp1252', or leave it out."
        ) from None
    if not encoding:
        encoding, errors = ("utf-8", errors) if _is_utf8(content) else _guess(content, name)
    stream, rest = io.TextIOWrapper(io.BytesIO(content), encoding, errors, newline=""), ""
    # The two ends are cut by our own, slower code, so only there must the blocks be short.
    middle = range(_BLOCKS_AT_AN_END * _BLOCK, len(content) - _BLOCKS_AT_AN_END * _BLOCK)
    try:
        while more := stream.read(max(_BLOCK * (_STRIDE if stream.buffer.tell() in middle else 1), len(rest))):
            text = rest + more
            # A \r at the very end may be the first half of \r\n.
            end = max(text.rfind("\n"), text.rstrip("\r").rfind("\r")) + 1
            rest = text[end:]
            yield _cleaned(text[:end])
    except UnicodeError:
        raise DataError(f"{name} is not valid {encoding} text. It may be damaged, or need another encoding=.") from None
    yield _cleaned(rest)


def _cleaned(text: str) -> str:
    if "\x1b" in text:
        text = _TERMINAL_COLOUR.sub("", text)
    for character in _INVISIBLE:
        if character in text:  # Looking is far quicker than replacing nothing.
            text = text.replace(character, "")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text.replace("\u2028", "\n"))


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows in the zero byte beside every digit.
    even, odd = content[0:_SAMPLE_BYTES:2], content[1:_SAMPLE_BYTES:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 20:
            return encoding
    return None


def _is_utf8(content: bytes) -> bool:
    try:
        stream = io.TextIOWrapper(io.BytesIO(b"" if content.isascii() else content), "utf-8", newline="")
        while stream.read(_BLOCK):
            pass
    except UnicodeDecodeError:
        return False
    return True


def _refuse_binary(sample: str, name: str) -> None:
    """A damaged text file may end in zero bytes, but only a binary one has them in run after run."""
    controls, padding = len(_CONTROLS.findall(sample)), len(re.findall("\0{3,}", sample))
    if controls > len(sample) / 50 or padding > 3 or sample.count("\0") > len(sample) * 0.6:
        raise DataError(f"{name} is a binary file, not a table in text or a workbook. {SAVE_AS_TABLE}")


def _guess(content: bytes, name: str) -> tuple[str, str]:
    """The likely encoding, and what to do with bytes that it does not know."""
    sound = content.decode("utf-8", "ignore")
    strays = len(content) - len(sound.encode())
    if len(sound) - len(sound.encode("ascii", "ignore")) >= strays:
        codecs.register_error("slrteach.cp1252", _as_cp1252)
        guess, encoding, errors = "UTF-8 with a few cp1252 letters", "utf-8", "slrteach.cp1252"
    else:
        guess = encoding = _code_page(content)
        errors = "replace"
    start = content[:_SAMPLE_BYTES].decode(encoding, errors)
    example = re.search(r"[^\s,;\"]{0,20}[^\0-\x7f][^\s,;\"]{0,20}", start)
    shown = f", which gives {example[0]!r}" if example else ""
    warn(
        f"{name} is not saved as UTF-8, so it was read as {guess}{shown}. "
        "If letters look wrong, give encoding=, such as encoding='cp1250'."
    )
    return encoding, errors


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


def _code_page(content: bytes) -> str:
    words = [word for word in re.findall(rb"[@-\xff]+", content[: 16 * _SAMPLE_BYTES]) if not word.isascii()]
    foreign = b" ".join(words)
    likely = next((pages for word, pages in _EVERYDAY_WORDS.items() if all(re.fullmatch(word, w) for w in words)), [])
    # A few accents among plain letters are nearly always Western.
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", foreign)))
    if len(foreign) < 4 or (likely != ["cp932"] and in_runs <= sum(byte > 127 for byte in foreign) / 2):
        return "cp1252"
    if len(likely) == 1:
        return likely[0]
    from charset_normalizer import from_bytes

    best = from_bytes(foreign, cp_isolation=likely or _CODE_PAGES).best()
    return best.encoding if best else "cp1252"
