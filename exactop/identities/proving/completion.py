"""The search for a proof: a bounded noncommutative completion. Nothing here is trusted.

Each relation becomes a rule that rewrites its largest word. New relations come from two rules
whose words overlap, and from a letter that absorbs an end of a rule's word. The shortest are taken
first, and the goal is rewritten after each. Every polynomial carries how it was made from the given
relations, so a goal that reaches 0 is a sum of multiples c·u·relation·v. The work is counted in
steps, so the answer is the same on every machine.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from exactop.identities.proving.boxes import LevelRange
from exactop.identities.proving.operators import (
    Inverse,
    Letter,
    Operator,
    Word,
    absorbed,
    letters_of,
)

_FIRST_STEPS = 6000
_MOST_STEPS = 25_000

# Letters are numbered, since words are hashed and compared all the time.
_Code = tuple[int, ...]
_Coded = dict[_Code, Fraction]


class Multiple(NamedTuple):
    """coefficient · before · (the relation with this number) · after."""

    coefficient: Fraction
    before: Word
    relation: int
    after: Word


# Multiples of earlier polynomials, by their numbers.
_Recipe = list[tuple[Fraction, _Code, int, _Code]]


class _Exhausted(Exception):
    pass


def as_multiples(
    levels: LevelRange, goal: Operator, relations: Sequence[Operator]
) -> list[Multiple] | None:
    """The goal as a sum of multiples of the relations, or None if none is found."""
    known = letters_of(goal)
    foreign = [len(letters_of(relation) - known) for relation in relations]
    # The relations that bring the fewest new letters go first, since the others swamp the search.
    for most in sorted({*sorted(set(foreign))[:2], max(foreign, default=0)}):
        chosen = [k for k, new in enumerate(foreign) if new <= most]
        completion = Completion(levels, goal, [relations[k] for k in chosen])
        if found := completion.run(_MOST_STEPS if len(chosen) == len(relations) else _FIRST_STEPS):
            return [step._replace(relation=chosen[step.relation]) for step in found]
    return None


class Completion:
    """Rules have at most `longest` letters, by default two more than any word that is given."""

    def __init__(
        self, levels: LevelRange, goal: Operator, relations: Sequence[Operator], longest: int = 0
    ) -> None:
        self.levels = levels
        self.letters: list[Letter] = []
        self.numbers: dict[Letter, int] = {}
        self.weights: list[int] = []
        self.pairs: dict[tuple[int, int], _Code | None] = {}
        for letter in sorted(set().union(*map(letters_of, [goal, *relations])), key=_rank):
            self._number(letter)
        self.alphabet = range(len(self.letters))
        self.goal = self._encoded(goal)
        self.given = len(relations)
        self.polynomials = [self._encoded(relation) for relation in relations]
        self.recipes: list[_Recipe] = [[] for _ in relations]
        self.rules: dict[_Code, int] = {}
        lengths = (len(word) for p in (self.goal, *self.polynomials) for word in p)
        self.longest = longest or max(lengths) + 2
        self.queue: list[tuple[int, int, _Recipe]] = []
        self.arrivals = count()
        self.steps_left = _MOST_STEPS

    def run(self, steps: int = _MOST_STEPS) -> list[Multiple] | None:
        """The goal as a sum of multiples, or None if the rules or the steps run out."""
        self.steps_left = steps
        with suppress(_Exhausted):
            return self._run()
        return None

    def remainder(self, operator: Operator) -> object:
        """What the rules found so far leave of an operator, to compare with another remainder."""
        self.steps_left = _MOST_STEPS
        with suppress(_Exhausted):
            return self._reduced(self._encoded(operator))[0]
        return object()

    def multiples(self, operator: Operator) -> list[Multiple] | None:
        """An operator that the rules found so far take to 0, as a sum of multiples."""
        self.steps_left, goal = _MOST_STEPS, self._encoded(operator)
        with suppress(_Exhausted):
            return self._flattened(goal, self._reduced(goal)[1]) if goal else []
        return None

    def _run(self) -> list[Multiple] | None:
        for number in range(self.given):
            self._offer(0, [(Fraction(1), (), number, ())])
        goal, used = self.goal, list[tuple[Fraction, _Code, int, _Code]]()
        while self.queue and goal:
            recipe = heapq.heappop(self.queue)[2]
            polynomial, taken = self._reduced(self._made(recipe))
            if polynomial and max(map(len, polynomial)) <= self.longest:
                lead = self._adopt(polynomial, recipe + [(-c, u, k, v) for c, u, k, v in taken])
                if any(_position(word, lead) is not None for word in goal):
                    goal, taken = self._reduced(goal)
                    used += taken
        if goal:
            return None
        # With all the rules at hand, the goal often has a shorter way to 0.
        rest, again = self._reduced(self.goal)
        return min(
            (self._flattened(self.goal, way) for way in [used] + [again] * (not rest)), key=len
        )

    def _number(self, letter: Letter) -> int:
        if letter not in self.numbers:
            self.numbers[letter] = len(self.letters)
            self.letters.append(letter)
            self.weights.append(int(letter.kind != "P"))
        return self.numbers[letter]

    def _encoded(self, operator: Operator) -> _Coded:
        return {tuple(map(self._number, word)): c for word, c in operator.items()}

    def _order(self, word: _Code) -> tuple[int, int, _Code]:
        return sum(map(self.weights.__getitem__, word)), len(word), word

    def _pair(self, first: int, second: int) -> _Code | None:
        if (first, second) not in self.pairs:
            word = absorbed(self.levels, self.letters[first], self.letters[second])
            self.pairs[first, second] = None if word is None else tuple(map(self._number, word))
        return self.pairs[first, second]

    def _joined(self, *words: _Code) -> _Code | None:
        self.steps_left -= 1
        if self.steps_left < 0:
            raise _Exhausted
        done, waiting = list(words[0]), [x for word in words[:0:-1] for x in word[::-1]]
        while waiting:
            letter = waiting.pop()
            if not done or (pair := self._pair(done[-1], letter)) == (done[-1], letter):
                done.append(letter)
            elif pair is None:
                return None
            else:
                done.pop()
                waiting += pair[::-1]
        return tuple(done)

    def _add(
        self, total: _Coded, factor: Fraction, before: _Code, number: int, after: _Code
    ) -> None:
        for middle, c in self.polynomials[number].items():
            if (word := self._joined(before, middle, after)) is not None:
                if value := total.get(word, 0) + factor * c:
                    total[word] = value
                else:
                    del total[word]

    def _made(self, recipe: _Recipe) -> _Coded:
        total: _Coded = {}
        for multiple in recipe:
            self._add(total, *multiple)
        return total

    def _reduced(self, polynomial: _Coded) -> tuple[_Coded, _Recipe]:
        """What no rule rewrites, and the multiples that were taken away."""
        rest, irreducible = dict(polynomial), set[_Code]()
        taken: _Recipe = []
        while words := rest.keys() - irreducible:
            word = max(words, key=self._order)
            spans = ((i, j) for j in range(1, len(word) + 1) for i in reversed(range(j)))
            if span := next((s for s in spans if word[s[0] : s[1]] in self.rules), None):
                multiple = word[: span[0]], self.rules[word[span[0] : span[1]]], word[span[1] :]
                taken.append((rest[word], *multiple))
                self._add(rest, -rest[word], *multiple)
            else:
                irreducible.add(word)
        return rest, taken

    def _offer(self, length: int, recipe: _Recipe) -> None:
        if length <= max(self.longest, 3):
            heapq.heappush(self.queue, (length, next(self.arrivals), recipe))

    def _adopt(self, polynomial: _Coded, recipe: _Recipe) -> _Code:
        """Make it a rule, and offer what follows from it. The result is the word it rewrites."""
        lead, number, one = max(polynomial, key=self._order), len(self.polynomials), Fraction(1)
        scale = polynomial[lead]
        self.polynomials.append({word: c / scale for word, c in polynomial.items()})
        self.recipes.append([(c / scale, u, source, v) for c, u, source, v in recipe])
        for word in [word for word in self.rules if _position(word, lead) is not None]:
            self._offer(0, [(one, (), self.rules.pop(word), ())])
        self.rules[lead] = number
        length = max(map(len, polynomial)) + 1
        for x in self.alphabet:
            if self._pair(x, lead[0]) != (x, lead[0]):
                self._offer(length, [(one, (x,), number, ())])
            if self._pair(lead[-1], x) != (lead[-1], x):
                self._offer(length, [(one, (), number, (x,))])
        for other in self.rules:
            for u, v in dict.fromkeys([(lead, other), (other, lead)]):
                for k in range(1, min(len(u), len(v))):
                    if u[-k:] == v[:k]:
                        pair = [(one, (), self.rules[u], v[k:]), (-one, u[:-k], self.rules[v], ())]
                        self._offer(len(u) + len(v) - k, pair)
        return lead

    def _flattened(self, goal: _Coded, recipe: _Recipe) -> list[Multiple]:
        """The same sum in the given relations alone, with no multiple that it can spare."""
        shares: dict[int, dict[tuple[_Code, _Code], Fraction]] = {}

        def share(factor: Fraction, before: _Code, parts: _Recipe, after: _Code) -> None:
            for c, u, number, v in parts:
                left, right = self._joined(before, u), self._joined(v, after)
                if left is not None and right is not None:
                    own = shares.setdefault(number, {})
                    own[left, right] = own.get((left, right), 0) + factor * c

        self.steps_left = _MOST_STEPS
        share(Fraction(1), (), recipe, ())
        while (number := max(shares, default=-1)) >= self.given:
            for (before, after), c in shares.pop(number).items():
                if c:
                    share(c, before, self.recipes[number], after)
        found = [(u, number, v) for number, own in shares.items() for (u, v), c in own.items() if c]
        return [
            Multiple(c, self._decoded(u), number, self._decoded(v))
            for c, u, number, v in self._solved(
                goal, sorted(found, key=lambda x: (len(x[0] + x[2]), x))
            )
        ]

    def _solved(self, goal: _Coded, multiples: Iterable[tuple[_Code, int, _Code]]) -> _Recipe:
        """The goal in the first of these multiples that are independent, by elimination."""
        # A row also holds its make-up, under keys that are negative and so are no words.
        listed, rows = list(multiples), dict[_Code, _Coded]()

        def eliminated(row: _Coded) -> _Coded:
            while (pivot := max(row)) in rows:
                factor = row[pivot] / rows[pivot][pivot]
                for key, c in rows[pivot].items():
                    row[key] = row.get(key, 0) - factor * c
                row = {key: c for key, c in row.items() if c}
            return row

        for k, multiple in enumerate(listed):
            row = eliminated({**self._made([(Fraction(1), *multiple)]), (-1, k): Fraction(1)})
            if max(row)[0] >= 0:
                rows[max(row)] = row
        if max(rest := eliminated(dict(goal)))[0] >= 0:
            raise _Exhausted
        return [(-c, *listed[key[1]]) for key, c in sorted(rest.items())]

    def _decoded(self, word: _Code) -> Word:
        return tuple(self.letters[x] for x in word)


def _rank(letter: Letter) -> tuple[object, ...]:
    """Larger regions come later, so that absorption leads down."""
    if isinstance(letter, Inverse):
        return 2, letter
    sides = (box.high[axis] - box.low[axis] for box in letter.region for axis in (0, 1))
    size = sum(20 * sum(side[:4]) + side.constant for side in sides)
    return int(letter.kind != "P"), size, letter


def _position(word: _Code, part: _Code) -> int | None:
    return next((i for i in range(len(word)) if word[i : i + len(part)] == part), None)
