"""A small language for writing LLVM code from Python, with explicit vectors.

Operators on a `Value` emit instructions, and `Routine.range` emits a loop or unrolls it. So a kernel reads as
ordinary code, but running it writes the program rather than computing the answer. All integers are unsigned.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import count
from typing import TypeAlias

Operand: TypeAlias = "Value | int"


@dataclass(frozen=True)
class Type:
    """An integer of `bits` bits, or a vector of `lanes` of them. A `real` one floats, and has no operators."""

    bits: int
    lanes: int = 0
    real: bool = False

    def __str__(self) -> str:
        lane = {32: "float", 64: "double"}[self.bits] if self.real else f"i{self.bits}"
        return f"<{self.lanes} x {lane}>" if self.lanes else lane

    @property
    def scalar(self) -> "Type":
        """The type of one lane."""
        return Type(self.bits)

    def widened(self, bits: int) -> "Type":
        """Return the type with the same lanes and another width."""
        return replace(self, bits=bits)


INDEX = Type(64)
WORD = Type(32)
FLAG = Type(1)


def _binary(instruction: str) -> Callable[["Value", Operand], "Value"]:
    def emit(left: "Value", right: Operand) -> "Value":
        bits = 1 if instruction.startswith("icmp") else left.type.bits
        return left.code.emit(
            left.type.widened(bits), f"{instruction} {left}, {left.code.value(left.type, right).name}"
        )

    return emit


@dataclass(frozen=True, eq=False)
class Value:
    """The result of an instruction. Python integers and scalars are broadcast to its type as needed."""

    code: "Routine"
    type: Type
    name: str

    def __str__(self) -> str:
        return f"{self.type} {self.name}"

    __add__ = __radd__ = _binary("add")
    __mul__ = __rmul__ = _binary("mul")
    __and__ = _binary("and")
    __or__ = _binary("or")
    __xor__ = _binary("xor")
    __sub__ = _binary("sub")
    __floordiv__ = _binary("udiv")
    __mod__ = _binary("urem")
    __lshift__ = _binary("shl")
    __rshift__ = _binary("lshr")
    __lt__ = _binary("icmp ult")
    equals = _binary("icmp eq")
    differs = _binary("icmp ne")

    def __rsub__(self, left: int) -> "Value":
        return self.code.emit(self.type, f"sub {self.code.value(self.type, left)}, {self.name}")

    def __invert__(self) -> "Value":
        return self.code.emit(self.type, f"xor {self}, {self.code.value(self.type, -1).name}")

    def least(self, other: Operand) -> "Value":
        """Return the smaller of the two."""
        return (self < other).choose(self, other)

    def choose(self, yes: "Value", no: Operand) -> "Value":
        """Return `yes` where this flag is set and `no` elsewhere. A value wider than a flag chooses bit by bit."""
        if self.type.bits > 1:
            return (yes ^ no) & self ^ no
        return self.code.emit(yes.type, f"select {self}, {yes}, {self.code.value(yes.type, no)}")

    def to(self, bits: int) -> "Value":
        """Extend each lane with zeros, or truncate it."""
        if bits == self.type.bits:
            return self
        wanted = self.type.widened(bits)
        return self.code.emit(wanted, f"{'zext' if bits > self.type.bits else 'trunc'} {self} to {wanted}")

    def cast(self, wanted: Type) -> "Value":
        """Read the same bits as another type."""
        return self.code.emit(wanted, f"bitcast {self} to {wanted}")

    def mask(self) -> "Value":
        """Return a vector of flags as the bits of a 64-bit integer."""
        return self.cast(Type(self.type.lanes)).to(64)

    def any(self) -> "Value":
        """Return the scalar flag that some bit of a vector is set."""
        return self.cast(Type(self.type.bits * self.type.lanes)).differs(0)

    def filled(self, bits: int) -> "Value":
        """Extend each lane with its top bit, so that a flag becomes all ones or all zeros."""
        wanted = self.type.widened(bits)
        return self.code.emit(wanted, f"sext {self} to {wanted}")

    def shuffled(self, lanes: Sequence[int]) -> "Value":
        """Return the vector of some lanes."""
        order = self.code.constants(Type(32, len(lanes)), lanes)
        return self.code.emit(replace(self.type, lanes=len(lanes)), f"shufflevector {self}, {self}, {order}")

    def lane(self, number: int) -> "Value":
        """Return one lane."""
        return self.code.emit(self.type.scalar, f"extractelement {self}, i32 {number}")

    def compressed(self, mask: "Value") -> "Value":
        """Return a vector that starts with the lanes whose bits are set in a mask."""
        flags = mask.to(self.type.lanes).cast(self.type.widened(1))
        name = f"llvm.experimental.vector.compress.v{self.type.lanes}i{self.type.bits}"
        return self.code.intrinsic(self.type, name, self, flags, self.code.value(self.type, 0))

    def bit_count(self) -> "Value":
        """Return the number of set bits of a 64-bit integer."""
        return self.code.intrinsic(INDEX, "llvm.ctpop.i64", self)

    def lowest_bit(self) -> "Value":
        """Return the position of the lowest set bit of a non-zero 64-bit integer."""
        return self.code.intrinsic(INDEX, "llvm.cttz.i64", self, self.code.value(FLAG, 1))


@dataclass(frozen=True, eq=False)
class Memory:
    """An array. Its items need only be aligned as their lanes are."""

    code: "Routine"
    type: Type
    name: str

    def __str__(self) -> str:
        return f"ptr {self.name}"

    def at(self, index: Operand) -> "Memory":
        """Return the array that starts at an item."""
        address = f"getelementptr inbounds {self.type}, {self}, {self.code.value(INDEX, index)}"
        return replace(self, name=self.code.emit(INDEX, address).name)

    def prefetch(self, index: Operand) -> None:
        """Ask for an item that will soon be written."""
        self.code.declarations.add("declare void @llvm.prefetch.p0(ptr, i32, i32, i32)")
        self.code.lines.append(f"call void @llvm.prefetch.p0({self.at(index)}, i32 1, i32 3, i32 1)")

    def viewed(self, items: Type) -> "Memory":
        """Return the same bytes as an array of another type."""
        return replace(self, type=items)

    @property
    def items(self) -> "Memory":
        """The same array, lane by lane."""
        return self.viewed(self.type.scalar)

    def __getitem__(self, index: Operand) -> Value:
        return self.code.emit(self.type, f"load {self.type}, {self.at(index)}, align {self._alignment}")

    def __setitem__(self, index: Operand, value: Operand) -> None:
        self.code.lines.append(f"store {self.code.value(self.type, value)}, {self.at(index)}, align {self._alignment}")

    def get(self) -> Value:
        """Read a variable, which is an array of one item."""
        return self[0]

    def set(self, value: Operand) -> None:
        """Write a variable."""
        self[0] = value

    @property
    def _alignment(self) -> int:
        return max(1, self.type.bits // 8)


class Routine:
    """A function under construction. It returns nothing, and the arrays passed to it must not overlap."""

    def __init__(self, name: str, attributes: str = "") -> None:
        self.name = name
        self.lines: list[str] = []
        self.declarations: set[str] = set()
        self._attributes = attributes
        self._parameters: list[str] = []
        self._locals: list[str] = []
        self._numbers = count()

    def __str__(self) -> str:
        head = f"define void @{self.name}({', '.join(self._parameters)}) nounwind {self._attributes} {{"
        return "\n".join([head, *self._locals, *self.lines, "ret void", "}"])

    def _fresh(self) -> str:
        return f"%v{next(self._numbers)}"

    def emit(self, result: Type, instruction: str) -> Value:
        """Append an instruction and return its result."""
        name = self._fresh()
        self.lines.append(f"{name} = {instruction}")
        return Value(self, result, name)

    def intrinsic(self, result: Type, name: str, *arguments: Value) -> Value:
        """Call one of LLVM's own functions."""
        self.declarations.add(f"declare {result} @{name}({', '.join(str(a.type) for a in arguments)})")
        return self.emit(result, f"call {result} @{name}({', '.join(map(str, arguments))})")

    def value(self, wanted: Type, operand: Operand) -> Value:
        """Return an integer or a value as the wanted type, broadcasting it to the lanes if need be."""
        if isinstance(operand, int):
            number = operand % 2**wanted.bits
            return Value(self, wanted, f"splat (i{wanted.bits} {number})" if wanted.lanes else str(number))
        if wanted.lanes and not operand.type.lanes:
            first = self.emit(wanted, f"insertelement {wanted} poison, {operand}, i32 0")
            return self.emit(wanted, f"shufflevector {first}, {wanted} poison, {wanted.widened(32)} zeroinitializer")
        return operand

    def lane_numbers(self, vector: Type) -> Value:
        """Return the vector 0, 1, 2, …"""
        return self.constants(vector, range(vector.lanes))

    def constants(self, vector: Type, numbers: Iterable[int]) -> Value:
        """Return the vector of some numbers."""
        return Value(self, vector, f"<{', '.join(f'i{vector.bits} {i}' for i in numbers)}>")

    def number_parameter(self) -> Value:
        """Declare the next parameter to be a 64-bit integer."""
        number = Value(self, INDEX, self._fresh())
        self._parameters.append(str(number))
        return number

    def array_parameter(self, items: Type) -> Memory:
        """Declare the next parameter to be an array."""
        array = Memory(self, items, self._fresh())
        self._parameters.append(f"ptr noalias {array.name}")
        return array

    def array(self, items: Type, length: int) -> Memory:
        """Return a local array. LLVM keeps it in registers if every index is a constant."""
        array = Memory(self, items, self._fresh())
        self._locals.append(f"{array.name} = alloca [{length} x {items}], align 64")
        return array

    def table(self, name: str, data: bytes, items: Type) -> Memory:
        """Return a constant array."""
        text = "".join(f"\\{byte:02X}" for byte in data)
        self.declarations.add(f'@{name} = private constant [{len(data)} x i8] c"{text}", align 64')
        return Memory(self, items, f"@{name}")

    def vector(self, lanes: Sequence[Value]) -> Value:
        """Return the vector of some scalars."""
        vector = self.value(kind := Type(lanes[0].type.bits, len(lanes)), 0)
        for number, lane in enumerate(lanes):
            vector = self.emit(kind, f"insertelement {vector}, {lane}, i32 {number}")
        return vector

    def variable(self, kind: Type, value: Operand) -> Memory:
        """Return a local variable, set here to a value."""
        variable = self.array(kind, 1)
        variable.set(value)
        return variable

    def call(self, routine: "Routine", *arguments: Memory | Value | int) -> None:
        """Call another routine of the same program."""
        passed = [a if isinstance(a, Memory) else self.value(INDEX, a) for a in arguments]
        self.lines.append(f"call void @{routine.name}({', '.join(map(str, passed))})")

    def _jump(self, target: str, *, then: str) -> None:
        self.lines += [f"br label {target}", f"{then[1:]}:"]

    @contextmanager
    def when(self, flag: Value, *, rarely: bool = False) -> Iterator[None]:
        """Run the body only if a scalar flag is set."""
        if rarely:
            flag = self.intrinsic(FLAG, "llvm.expect.i1", flag, self.value(FLAG, 0))
        body = self._fresh()
        after = self._fresh()
        self.lines += [f"br {flag}, label {body}, label {after}", f"{body[1:]}:"]
        yield
        self._jump(after, then=after)

    @contextmanager
    def loop(self) -> Iterator[Callable[[Value], None]]:
        """Repeat the body. The function that this gives leaves the loop if a flag is set."""
        top = self._fresh()
        after = self._fresh()

        def leave_if(flag: Value) -> None:
            with self.when(flag):
                self._jump(after, then=self._fresh())

        self._jump(top, then=top)
        yield leave_if
        self._jump(top, then=after)

    def count(self, start: Operand, stop: Operand) -> Iterator[Value]:
        """Emit a loop from `start` up to `stop`; Python runs its body once."""
        counter = self.variable(INDEX, start)
        with self.loop() as leave_if:
            index = counter.get()
            leave_if(~(index < stop))
            yield index
            counter.set(index + 1)

    def count_down(self, start: Operand, stop: Operand) -> Iterator[Value]:
        """Emit the loop of `count`, backwards."""
        for index in self.count(start, stop):
            yield self.value(INDEX, stop) - 1 - index + start

    def set_bits(self, mask: Value) -> Iterator[Value]:
        """Emit a loop over the positions of the set bits of a 64-bit integer."""
        rest = self.variable(INDEX, mask)
        with self.loop() as leave_if:
            bits = rest.get()
            leave_if(bits.equals(0))
            yield bits.lowest_bit()
            rest.set(bits & bits - 1)

    def range(self, stop: Operand, *, unroll: bool) -> Iterator[Operand]:
        """Return a loop from 0 up to `stop`, unrolled if that is asked for and `stop` is known."""
        return iter(range(stop)) if unroll and isinstance(stop, int) else self.count(0, stop)


def program(routines: Sequence[Routine]) -> str:
    """Return the text of an LLVM module."""
    declarations = sorted({line for routine in routines for line in routine.declarations})
    return "\n".join([*declarations, *map(str, routines)])
