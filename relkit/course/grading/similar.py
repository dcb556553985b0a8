"""Find written answers that are nearly the same. It is a reason to read them, and no proof."""

import re
import unicodedata
from itertools import combinations, pairwise

#: The share of neighbouring pairs of words that two answers must have in common.
ALIKE = 0.6
FEWEST_WORDS = 8
_ONE_SPELLING = str.maketrans("ةى", "هي", "ـ")


def alike(texts: list[str]) -> list[list[int]]:
    """The positions of the texts, in groups whose members each resemble another member."""
    pairs = [_word_pairs(text) for text in texts]
    groups = {n: {n} for n, own in enumerate(pairs) if len(own) >= FEWEST_WORDS - 1}
    for one, other in combinations(groups, 2):
        shared = 2 * len(pairs[one] & pairs[other]) / (len(pairs[one]) + len(pairs[other]))
        if shared >= ALIKE and groups[one] is not groups[other]:
            joined = groups[one] | groups[other]
            groups.update(dict.fromkeys(joined, joined))
    return [sorted(group) for n, group in groups.items() if len(group) > 1 and n == min(group)]


def _word_pairs(text: str) -> set[tuple[str, str]]:
    """Blind to case, punctuation, vowel marks and the forms of alef."""
    letters = unicodedata.normalize("NFKD", text.lower().translate(_ONE_SPELLING))
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return set(pairwise(re.findall(r"\w+", bare)))
