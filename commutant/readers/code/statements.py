"""A line of code: statements that give a value, such as `A := …`, and commands that give none.

A line that is no code from its beginning belongs to a plain table. Once it has begun as code, all of it must be read.
"""

import re
from collections.abc import Iterable
from typing import Any

from commutant.core.errors import InputError
from commutant.readers.code import commands, questions, singular
from commutant.readers.code.variables import Variables
from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.shapes import depth
from commutant.readers.files.cursor import Cursor, Placed
from commutant.readers.items import Item, note, quoted
from commutant.readers.limits import LOOKAHEAD
from commutant.readers.lines import continuations, prompts
from commutant.readers.lines.comments import check_comment
from commutant.readers.lines.kinds import BRACKETS, Kind, Line, Parts, line_of, table_line
from commutant.readers.notations import latex
from commutant.readers.notations.brackets import COMMENT
from commutant.readers.notations.expressions import Expressions
from commutant.readers.notations.outermost import outermost

# So many characters of a line that is not read are searched for a matrix.
_SEARCHED = 10_000
_DECORATIONS = re.compile(latex.DECORATIONS)
# Any words, up to a sign that a value may follow.
_LABEL = re.compile(
    r"(?:[^\[\]{}()\n]|\[\w*\]|\{[^{}\n]*\}|\([^()\n]*\)){1,1000}?"
    rf"(?P<sign>(?<![-+*/=!]):?&?=(?!=)|:(?!=)|<-|[\t,;](?P<quote>\")?){latex.DECORATIONS}"
)
_BRACKET = re.compile(r"[^\n\[{(<\\]{0,1000}+[\[{(<\\]")
# What may follow a statement and leave it as it is.
_AFTER = re.compile(
    rf"(?:[^\S\n]|[;,>]|[.:](?![^\S\n]*+[^\s#$\\])|:(?!\S)|\\\\(?=\s)|{latex.DECORATION}|//\s*\w+Form\b)*+"
)
_LINE_END = re.compile(rf"(?P<comment>{COMMENT})?[^\S\n]*+(?:\n|\Z)")
# Signs of a matrix within text that was not read as one.
_HIDDEN_MATRIX = re.compile(
    rf"[\[{{]\s*[\[{{]|\[[-0-9 ,/]+;|{latex.OPENING}|[0-9]\s*\*\s*$|[⎡⎢⎣]|(?:\w\(|!\s*)\[[-0-9 ,]{{7}}|\bc\([-0-9]"
)
# Arithmetic after a value that could pass for a comment: `%*%` or `// 2`.
_OPERATION = re.compile(r"%[*>/ox]%|// *[0-9]+ *(?:[;\n]|\Z)")
_SCALE = re.compile(r"\s*1\.0e[-+][0-9]+ \*\s*")
_POSTFIX = re.compile("//")  # in Mathematica, `// Transpose` is no comment
_SPACE = re.compile(rf"(?:{prompts.BREAK}|\s)*")
_RETURN = re.compile(r"return +(?=\w*\(?\s*\[)")
_QUOTE = re.compile('"')


class Statements:
    """Reads the lines of one text, whose matrices are `variables`."""

    def __init__(self, cursor: Cursor, entries: Entries, variables: Variables) -> None:
        self.cursor = cursor
        self.entries = entries
        self.variables = variables
        self.parser = Expressions(cursor, entries, variables)

    def line(self, where: str, prompted: bool) -> Parts:
        """Read up to the end of a line, or of a later one on which a value ends."""
        cursor = self.cursor
        start = self.cursor.offset
        parted = True
        while True:
            first = cursor.offset == start
            indent = cursor.take(_DECORATIONS)
            curly = cursor.peek() == "{"
            label = None
            if parted and (line := self._question(where, prompted)):
                yield line
            elif parted and singular.take_ring(cursor, self.entries):
                yield Line(where, Kind.PROMPT if prompted else Kind.COMMENT)
            elif first and singular.at_listing(cursor, self.entries):
                yield from self._listing(where)
                return
            elif label := self._label():
                yield from self._value(where, *label, prompted)
            elif parted and (line := self._command(where, prompted, first)):
                yield line
            elif first:
                yield self._words(where, (indent[0] if indent else "") + prompts.unwrapped_line(cursor))
                return
            else:
                raise self._unevaluated()
            after = cursor.take(_AFTER)
            parted = after is not None and ";" in after[0]
            goes_on = label and not parted and (cursor.sees(_OPERATION) or cursor.sees(continuations.GOES_ON))
            if goes_on or (label and not parted and curly and cursor.sees(_POSTFIX)):
                raise self._unevaluated()
            if end := cursor.take(_LINE_END):
                self.entries.symbols.require_no_floor(end["comment"] or "", comment=True)
                check_comment(end["comment"] or "", where, self.entries.symbols)
                return

    def _label(self) -> tuple[str | None, str] | None:
        """If a value comes next, perhaps after a label, move to it and return the label with its sign."""
        cursor = self.cursor
        cursor.take(_RETURN)
        if declared := cursor.sees(singular.DECLARATION):
            return declared["name"], "assignment"
        text = cursor.text
        at = cursor.at
        target = cursor.sees(commands.ASSIGNMENT)
        if target and self._at_value(target.end()):
            cursor.at = target.end()
            return target["name"], "assignment"
        if not cursor.sees(_BRACKET) or (self.variables and commands.begins_with(text, at, self.variables)):
            return None
        if self._at_value(at):
            return None, ""
        while (label := _LABEL.match(text, at)) and label.end() - cursor.at <= LOOKAHEAD:
            name = text[cursor.at : label.start("sign")].strip().strip("\"'")
            at = label.end()
            if label["sign"] == ";" and commands.is_code(name):
                return None
            if _BRACKET.match(text, at) and self._at_value(at):
                self._pass_over(name, cursor.where)
                cursor.at = at
                return name or None, label["sign"]
        return None

    def _at_value(self, at: int) -> bool:
        return self.parser.start(at) is not None or latex.begins(self.cursor.text, at)

    def _value(self, where: str, name: str | None, sign: str, prompted: bool) -> Parts:
        cursor = self.cursor
        parser = self.parser
        first_line = cursor.line
        source = cursor.ahead()[:LOOKAHEAD] if self.variables else ""
        parser.used.clear()
        for value in self._values():
            parts: list[Line | Item] = [Item(where, value, name)]
            if depth(value) == 1 and value and not isinstance(value[0], dict) and (cursor.line == first_line or name):
                parts = self._row(where, value, name)
            self.variables.take_out(commands.absorbed(parser.used, name, source, value))
            if sign == "assignment" and isinstance(value, list):
                self.variables.hold(parts, cursor.offset, name, value)
            else:
                yield from parts
            if prompted and isinstance(value, list):
                yield Line(where, Kind.PROMPT, echo=value)
        if sign.endswith('"'):
            cursor.take(_QUOTE)

    def _values(self) -> Iterable[Any]:
        cursor = self.cursor
        if cursor.sees(singular.DECLARATION):
            return [singular.declared(cursor, self.entries)]
        return [latex.read(cursor, self.entries)] if latex.begins(cursor.text, cursor.at) else outermost(self.parser)

    def _listing(self, where: str) -> Parts:
        """The listing of a variable must repeat its value. Otherwise its lines are assignments, which change it."""
        first_line = self.cursor.ahead()
        name, rows = singular.listed(self.cursor, self.entries)
        if name not in self.variables:
            yield Item(where, rows, None if name == "_" else name)
        elif self.entries.rows(rows) != self.entries.rows(self.variables[name]):
            raise _refusal(where, first_line)

    def _row(self, where: str, value: list[Any], name: str | None) -> list[Line | Item]:
        """Sage and PARI print each row in brackets of its own."""
        cells = [str(cell) if type(cell) is int else cell for cell in value]
        row = line_of(where, " ".join(map(str, cells)), cells, BRACKETS, self.entries.field.degree)
        return [Line(where, Kind.COMMENT, name), row] if name else [row]

    def _question(self, where: str, prompted: bool) -> Line | None:
        """Move past a statement that only asks something about a matrix, and past its answer."""
        found = self.cursor.sees(commands.STATEMENT) if self.variables else None
        statement = found[0].strip() if found else ""
        names = self.entries.symbols.names
        if not found or (targets := questions.answer_names(statement, self.variables, names)) is None:
            return None
        for name in targets:
            self.entries.define(name, None)
        self.cursor.at = found.end()
        answered = self.cursor.take(prompts.OUTPUT if prompted else questions.SHORT_ANSWER) is not None
        with_answer = " with its answer" if answered else ""
        note(f"{where}: {quoted(statement)} is not evaluated, and is passed over{with_answer}")
        return Line(where, Kind.PROMPT if prompted else Kind.COMMENT, statement)

    def _command(self, where: str, prompted: bool, first: bool) -> Line | None:
        """Move past a statement that gives no matrix, unless it may as well be a table's line."""
        cursor = self.cursor
        variables = self.variables
        found = cursor.sees(commands.STATEMENT)
        if not found or (statement := found[0].strip()).endswith("="):
            return None
        end = found.end()
        following = cursor.text[found.end() : found.end() + LOOKAHEAD]
        shown = commands.shown_name(statement) or ""
        if shown in variables:
            cursor.at = end
            return Line(where, Kind.PROMPT, shown, echo=variables[shown])
        code = prompted or commands.ASSIGNMENT.match(statement) is not None
        if commands.is_idle(statement) or (not first and shown in self.entries.symbols.names):
            understood = "import" not in statement
        elif commands.mentions(statement, variables) or _HIDDEN_MATRIX.search(statement[:_SEARCHED]):
            raise _refusal(where, statement)
        elif code and continuations.is_unfinished(statement[-LOOKAHEAD:], following, code=True):
            raise _unfinished(where, statement)
        elif understood := commands.define(statement, self.entries):
            # The answer to a definition reaches to the next prompt, if there is one.
            answer = prompts.OUTPUT.match(following) if prompted else None
            end += answer.end() if answer and following[answer.end() :].strip() else 0
        elif not self._is_code(statement, prompted, first, following[:1] == ";"):
            return None
        elif not prompted and commands.makes_matrix(statement):
            raise _refusal(where, statement)
        elif commands.ASSIGNMENT.match(statement) or not first:
            note(f"{where}: {quoted(statement)} is not evaluated, and is passed over")
        self._pass_over(statement, where, understood=understood)
        cursor.at = end
        return Line(where, Kind.PROMPT if prompted else Kind.COMMENT, statement)

    def _is_code(self, statement: str, prompted: bool, first: bool, terminated: bool) -> bool:
        if not (prompted or (terminated and commands.is_code(statement))):
            return False
        return (
            not first or "=" in statement or table_line("", statement, self.entries.field.degree).kind is not Kind.ROW
        )

    def _words(self, where: str, text: str) -> Line:
        if _HIDDEN_MATRIX.search(text[:_SEARCHED]):
            raise _refusal(where, text)
        line = table_line(where, text, self.entries.field.degree)
        if line.kind is Kind.WORDS:
            below = "\n" + self.cursor.text[self.cursor.at : self.cursor.at + LOOKAHEAD]
            if continuations.is_unfinished(text[:LOOKAHEAD], below, code=False):
                raise _unfinished(where, text)
            self._pass_over(text, where)
        return line

    def _pass_over(self, text: str, where: str, *, understood: bool = False) -> None:
        """All that gives no entries comes by here. A text that spells out the field's modulus declares its root."""
        if not check_comment(text, where, self.entries.symbols) and not understood:
            commands.forget(text.strip(), self.entries)

    def _unevaluated(self) -> InputError:
        self.cursor.take(_SPACE)
        ahead = quoted(self.cursor.ahead())
        return self.cursor.error(f"{ahead} follows, but nothing is evaluated; give the entries alone")


def _unfinished(where: str, text: str) -> InputError:
    reason = "may be part of a longer expression, and nothing is evaluated; give the entries alone"
    return Placed(f"{where}: {quoted(text.strip())} {reason}")


def _refusal(where: str, text: str) -> InputError:
    if _SCALE.fullmatch(text):
        return Placed(f"{where}: under a common factor MATLAB prints rounded entries; use format rat, or writematrix")
    return Placed(f"{where}: {quoted(text.strip())} is not read, for nothing is evaluated; give the entries alone")
