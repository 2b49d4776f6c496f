"""Turn the bytes of a text file into clean text with \\n line ends."""

import codecs
import re
import unicodedata

from slrteach.errors import DataError, warn

_SAMPLE_BYTES = 65_536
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
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!": "a compressed file (R's .RData and .rds are, too)",
    rb"RD[XA][23]\n": "an R data file",
    rb"\$FL[23]": "an SPSS data file",
    rb"<stata_dta>": "a Stata data file",
    rb"\{\\rtf": "a rich-text document",
    rb"(?i)\s*<(!doctype|html|head>|table[ >]|\?xml)": "a web page or an XML file",
    rb'\s*(\[\s*)?\{\s*"[^"\n]*"\s*:': "a JSON file or a notebook",
}
_CONTROLS = re.compile(r"[\x01-\x08\x0e-\x19\x1c-\x1f]")
_INVISIBLE = "\0\x1a\f\ufeff\u200b\u200e\u200f"
_TERMINAL_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
SAVE_AS_TABLE = "Open it in the program that made it, and save the table as CSV or .xlsx."


def decode(content: bytes, name: str, encoding: str | None) -> str:
    """Return the text. A guess at the encoding gives a warning."""
    content = content.removeprefix(codecs.BOM_UTF8)
    for signature, description in _OTHER_FORMATS.items():
        if re.match(signature, content[:1000]):
            raise DataError(f"{name} is {description}, not a table. {SAVE_AS_TABLE}")
    encoding = encoding or _wide_encoding(content)
    if encoding:
        text = _decode_as(content, name, encoding)
        _refuse_binary(text[:_SAMPLE_BYTES], name)
    else:
        _refuse_binary(content[:_SAMPLE_BYTES].decode("latin-1"), name)
        try:
            text = content.decode("utf-8")
        except UnicodeDecodeError:
            text = _decode_by_guess(content, name)
    if "\x1b" in text:
        text = _TERMINAL_COLOUR.sub("", text)
    for character in _INVISIBLE:
        text = text.replace(character, "")
    for line_end in ("\r\r\n", "\r\n", "\r", "\u2028"):
        text = text.replace(line_end, "\n")
    return unicodedata.normalize("NFC", text)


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


def _decode_as(content: bytes, name: str, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except (LookupError, TypeError):
        raise DataError(
            f"There is no encoding {encoding!r}. Try encoding='utf-8', 'utf-16' or 'cp1252', or leave it out."
        ) from None
    except UnicodeError:
        raise DataError(f"{name} is not valid {encoding} text. It may be damaged, or need another encoding=.") from None


def _refuse_binary(sample: str, name: str) -> None:
    controls = len(_CONTROLS.findall(sample))
    if controls > len(sample) / 50 or sample.count("\0") > len(sample) * 0.6:
        raise DataError(f"{name} is a binary file, not a table in text or a workbook. {SAVE_AS_TABLE}")


def _decode_by_guess(content: bytes, name: str) -> str:
    start = content.decode("utf-8", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(start))
    sound = len(start) - len(start.encode("ascii", "ignore")) - strays
    if sound >= strays:
        guess = "UTF-8 with a few cp1252 letters"
        text = _STRAY_BYTE.sub(lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252", "replace"), start)
    else:
        guess = _code_page(content)
        text = content.decode(guess, "replace")
    example = re.search(r"[^\s,;\"]{0,20}[^\0-\x7f][^\s,;\"]{0,20}", text[:_SAMPLE_BYTES])
    shown = f", which gives {example[0]!r}" if example else ""
    warn(
        f"{name} is not saved as UTF-8, so it was read as {guess}{shown}. "
        "If letters look wrong, give encoding=, such as encoding='cp1250'."
    )
    return text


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
