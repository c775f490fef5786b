"""What the solver's symbols for replacing all matches of a pattern mean.

They are defined by recursion over the matches. That is unrolled here, so the text must be a short
literal, whose length bounds the number of matches.
"""

from .terms import Term, Terms, Unsupported

MAX_LENGTH = 4


def match_definition(name: str, operands: Terms) -> Term | None:
    match (name, *operands):
        case ("@strings_replace_all_result", text, pattern, new, index):
            return (
                "str.replace_all",
                _rest(text, ("@strings_occur_index", text, pattern, index)),
                pattern,
                new,
            )
        case ("@strings_replace_re_all_result", text, pattern, new, index):
            rest = _rest(text, ("@strings_occur_index_re", text, pattern, index))
            return ("str.replace_re_all", rest, pattern, new)
        case ("@strings_occur_index" | "@strings_occur_index_re", text, pattern, index):
            result: Term = "0"
            for count, end in enumerate(_ends(text, pattern, name.endswith("_re")), start=1):
                result = ("ite", ("=", index, str(count)), end, result)
            return result
        case ("@strings_num_occur" | "@strings_num_occur_re", text, pattern):
            ends = _ends(text, pattern, name.endswith("_re"))
            return ("+", "0", *(("ite", ("<", end, "0"), "0", "1") for end in ends))
    return None


def _rest(text: Term, start: Term) -> Term:
    return ("str.substr", text, start, ("str.len", text))


def _ends(text: Term, pattern: Term, is_regular: bool) -> list[Term]:
    """Where the first match ends, the second, and so on; -1 once there is none."""
    if not isinstance(text, str) or text[0] != '"' or len(text) - 2 > MAX_LENGTH:
        raise Unsupported("the matches in a text that is no short literal")
    previous: Term = ("eo::var", "previous", "Int")
    start: Term = ("str.indexof", text, pattern, previous)
    length: Term = ("str.len", pattern)
    if is_regular:
        nonempty, rest = ("re.diff", pattern, ("str.to_re", '""')), _rest(text, previous)
        start = ("str.indexof_re", text, nonempty, previous)
        length = ("-", ("str.len", rest), ("str.len", ("str.replace_re", rest, nonempty, '""')))
    following = ("lambda", ("@list", previous), ("ite", ("<", start, "0"), "-1", ("+", start, length)))
    ends: list[Term] = ["0"]
    for _ in text[1:-1]:
        ends.append((following, ends[-1]))
    return ends[1:]
