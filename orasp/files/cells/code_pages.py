"""Guess the code page of text that is not Unicode.

charset-normalizer tells scripts apart. A list has too few words for it to tell Latin code pages
apart, so those are judged by whether the accented letters belong to one language.
"""

import re
from collections import Counter
from itertools import pairwise

from charset_normalizer import from_bytes

_OTHER_SCRIPTS = [
    "cp1251", "cp1253", "cp1255", "cp1256", "cp874", "gb18030", "cp932", "cp949", "cp950",
]  # fmt: skip
_WESTERN = (
    "àâçéèêëîïôùûüœ", "äöüßé", "áéíóúñü", "áàâãçéêíóôõú", "àèéìòù", "æøåé", "åäöé", "áéíóúýþæöð",
)  # fmt: skip
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľĺňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ")
# Each code page's name and alphabets. The first wins a tie.
_LATIN = {
    "cp1252": ("Western European text", _WESTERN),
    "cp1254": ("Turkish text", ("çğıİöşüâ",)),
    "cp1250": ("Central European text", _CENTRAL),
    "cp1257": ("Baltic text", ("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž")),
    "cp850": ("Western European text from DOS", _WESTERN),
    "mac_roman": ("Western European text from a Mac", _WESTERN),
    "cp852": ("Central European text from DOS", _CENTRAL),
}
_SIGNS = "\xa0\xad°ºª€£§µ±½¼¾×·•…«»®©™²´\u2013\u2014\u2018\u2019“”„"  # noqa: RUF001
# Spellings that mostly come of reading one language's letters as another's.
_UNLIKELY = re.compile(
    r"[slnmj]ř|č[rnmvlts]es?\b|ńo[zs]|\b[ðğ]|yý|ý\w*[ýðþ]|[aeiou]þ|þ\b|ý\b(?<=[aeiou]ý)"
    r"|(?:sz|gy|zs|cs)[õû]|õs?[zr]|õ\b|û[cz]"
    r"|(?:ov|sk|ck|[rtl]n)ı\b|[aeou]ø[aeiouáí]|[aeiou]æ|iæ|\bè\w|èe?k|iè\b|[áí]è|è[áí]|[^\W\d_]ì\w"  # noqa: RUF001
)


def guess(data: bytes) -> tuple[str, str]:
    """The likeliest encoding, and its name in plain words."""
    sample = data[:200_000]
    flawed = sample.decode("utf-8", errors="replace")
    flaws = flawed.count("\ufffd")
    if 2 * flaws < sum(not letter.isascii() for letter in flawed) - flaws:
        return "utf-8-sig", "UTF-8 with a few unreadable characters"
    words = Counter(w for w in re.findall(rb"[A-Za-z\x80-\xff]+", sample) if not w.isascii())
    if _is_other_script(words) and (best := from_bytes(sample, cp_isolation=_OTHER_SCRIPTS).best()):
        return best.encoding, f"the code page {best.encoding}"
    common = [word for word, _ in words.most_common(500)]
    encoding = min(_LATIN, key=lambda encoding: _oddness(common, encoding))
    return encoding, _LATIN[encoding][0]


def _is_other_script(words: Counter[bytes]) -> bool:
    """Latin words seldom have four accented letters in a row, as Żółć has."""
    runs = sum(len(run) for word in words for run in re.findall(rb"[\x80-\xff]{4,}", word))
    return runs > 0 and 3 * runs > sum(map(len, words))


def _oddness(words: list[bytes], encoding: str) -> float:
    text = b" ".join(words).decode(encoding, errors="replace")
    alphabets = _LATIN[encoding][1]
    letters = Counter(c if c == "İ" else c.lower() for c in text if not c.isascii())
    known = "".join(alphabets)
    strange = sum(n for c, n in letters.items() if c not in known and c not in _SIGNS)
    foreign = min(
        sum(n for c, n in letters.items() if c in known and c not in own) for own in alphabets
    )
    signs_in_words = len(re.findall(r"(?i)[a-z][£§±½¼¾×®©™«»€µ•…„][a-z]|[£±½¼¾§„][a-z]{3}", text))  # noqa: RUF001
    capitals = sum(a.islower() and b.isupper() and not (a + b).isascii() for a, b in pairwise(text))
    unlikely = len(_UNLIKELY.findall(text.lower()))
    usual = encoding == "cp1252"  # where staff come from many countries
    odd = 2 * (strange + signs_in_words) + capitals + unlikely
    return odd + (0.3 * foreign if usual else foreign + 0.4)
