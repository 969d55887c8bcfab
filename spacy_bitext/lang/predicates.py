"""Verbs and adjectives with their arguments, from Universal Dependencies or spaCy's English labels."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from spacy_bitext.structures.sentence import ADJECTIVE_POS, VERB_POS, Sentence, Syntax

from .analyzer import WordAnalyzer
from .negation import Negation
from .spelling import fold

PASSIVE, ACTIVE, CAUSATIVE = -1, 0, 1
"""The voices. Each value is the number of arguments that the voice adds."""

SUBJECT, OBJECT, OBLIQUE = "nsubj", "obj", "obl:"

_RELATIONS = {
    "nsubj": SUBJECT,
    "obl:agent": SUBJECT,
    "obj": OBJECT,
    "dobj": OBJECT,
    "nsubjpass": OBJECT,
    "nsubj:pass": OBJECT,
    "iobj": "iobj",
    "dative": "iobj",
}
_PASSIVE_LABELS = frozenset(
    {"nsubjpass", "csubjpass", "auxpass", "agent", "nsubj:pass", "aux:pass", "expl:pass", "obl:agent"}
)
_NOMINAL = frozenset({"NOUN", "PROPN", "PRON", "NUM"})
_NEGATORS = frozenset({"nicht", "nie", "pas", "jamais", "no", "nunca", "non", "nao", "niet", "не"})


class Argument(NamedTuple):
    """A noun from word `start` to word `end`, and its relation to a predicate."""

    start: int
    end: int
    lemma: str
    relation: str


class Predicate(NamedTuple):
    """A verb or adjective in a sentence. Its arguments are those of the active voice."""

    words: tuple[int, ...]
    lemma: str
    key: str
    """The form that it shares with its other spellings."""
    head: str
    """The key of its main word: "take" of "take part in"."""
    pos: str
    voice: int = ACTIVE
    is_negated: bool = False
    arguments: Sequence[Argument] = ()


class DependencyTree:
    """A parse that can be walked downwards."""

    def __init__(self, sentence: Sentence, syntax: Syntax) -> None:
        self.sentence, self.words = sentence, sentence.words
        self.pos, self.deps, self.heads = syntax.pos, syntax.deps, syntax.heads
        self.lemmas = syntax.lemmas
        self.dependents: list[list[int]] = [[] for _ in self.heads]
        for i, head in enumerate(self.heads):
            if head != i:
                self.dependents[head].append(i)

    def children(self, i: int, *labels: str) -> list[int]:
        """Return the dependents of word `i` that have one of these labels."""
        return [child for child in self.dependents[i] if self.deps[child] in labels]

    def conjuncts(self, i: int) -> list[int]:
        """Return word `i` and all the words that are coordinated with it."""
        words = [i]
        for word in words:
            words += self.children(word, "conj")
        return words

    def text(self, i: int) -> str:
        """Return the folded text of word `i`."""
        return fold(self.words[i].text)


class Predication:
    """The predicates of any language that has a parser. Subclasses add what they know of theirs."""

    object_relation = OBJECT
    agent_marker = ""
    needs_parser = True

    def __init__(self, profile: WordAnalyzer) -> None:
        self.profile = profile

    @cached_property
    def negation(self) -> Negation:
        """The rules that find this language's negations, with no parser."""
        return Negation(self.profile.lang)

    def predicates(self, sentence: Sentence, with_arguments: bool = True) -> list[Predicate]:
        """Return the verbs and adjectives of a sentence."""
        if (syntax := self._syntax(sentence)) is None:
            return []
        tree = DependencyTree(sentence, syntax)
        return [
            self._predicate(tree, i, with_arguments)
            for i, pos in enumerate(tree.pos)
            if pos in ("VERB", "ADJ") and self.is_predicate(tree, i)
        ]

    def _syntax(self, sentence: Sentence) -> Syntax | None:
        return sentence.syntax

    def key(self, lemma: str) -> str:
        """Return the key of a predicate that is given in its dictionary form."""
        return fold(lemma)

    def are_opposites(self, a: str, b: str) -> bool:
        """Tell whether the form of two predicates shows that one denies the other."""
        return False

    def share_a_root(self, a: str, b: str) -> bool:
        """Tell whether the spelling of two predicates shows a common meaning."""
        return False

    def are_one_word(self, a: str, b: str) -> bool:
        """Tell whether one predicate is only a form or an extension of the other."""
        return f"{a} ".startswith(f"{b} ") or f"{b} ".startswith(f"{a} ")

    def is_expression(self, verb: str, rest: Sequence[str]) -> bool:
        """Tell whether a verb and the words after it may be one predicate."""
        return False

    def is_predicate(self, tree: DependencyTree, i: int) -> bool:
        """Tell whether verb or adjective `i` is the main word of a predicate."""
        return tree.words[i].text.isalpha()

    def lemma(self, tree: DependencyTree, i: int) -> str:
        """Return the dictionary form of word `i`."""
        lemma = tree.lemmas[i] if tree.lemmas else tree.words[i].text
        return lemma.lower() if tree.pos[i] in ("VERB", "ADJ") else lemma

    def expression_words(self, tree: DependencyTree, i: int, lemma: str) -> list[int]:
        """Return the other words that make one predicate with verb `i`, such as its particle."""
        return tree.children(i, "prt", "compound:prt", "compound:lvc")

    def is_passive(self, tree: DependencyTree, i: int) -> bool:
        """Tell whether verb `i` is in the passive voice."""
        return any(tree.deps[child] in _PASSIVE_LABELS for child in tree.dependents[i])

    def is_negated(self, tree: DependencyTree, i: int) -> bool:
        """Tell whether predicate `i` is negated."""
        return any(tree.text(child) in _NEGATORS for child in tree.children(i, "advmod"))

    def is_relative_pronoun(self, tree: DependencyTree, i: int) -> bool:
        """Tell whether word `i`, an argument in a relative clause, is a relative pronoun."""
        return False

    def _predicate(self, tree: DependencyTree, i: int, with_arguments: bool) -> Predicate:
        is_verb, head = tree.pos[i] == "VERB", self.lemma(tree, i)
        rest = self.expression_words(tree, i, head) if is_verb else []
        lemma = " ".join([head, *(tree.words[k].text.lower() for k in rest)])
        is_passive = is_verb and self.is_passive(tree, i)
        arguments = [
            self._argument(tree, word, relation)
            for first, relation in (self._arguments(tree, i, rest, is_passive) if with_arguments else ())
            for word in tree.conjuncts(first)
            if tree.pos[word] in _NOMINAL
        ]
        return Predicate(
            (i, *rest),
            lemma,
            fold(lemma),
            fold(head),
            VERB_POS if is_verb else ADJECTIVE_POS,
            PASSIVE if is_passive else ACTIVE,
            self.is_negated(tree, i),
            sorted(set(arguments)),
        )

    def _argument(self, tree: DependencyTree, noun: int, relation: str) -> Argument:
        start = noun
        while start and tree.deps[start - 1] == "compound" and start <= tree.heads[start - 1] <= noun:
            start -= 1
        starts = tree.sentence.intervals.starts
        modifiers = tree.sentence.text[starts[start] : starts[noun]]
        return Argument(start, noun + 1, modifiers + self.lemma(tree, noun), relation)

    def _arguments(
        self, tree: DependencyTree, i: int, rest: list[int], is_passive: bool
    ) -> list[tuple[int, str]]:
        arguments = list(self._dependents(tree, i, rest))
        if tree.deps[i] in ("relcl", "acl:relcl"):
            noun = tree.heads[i]
            relations = {relation for _, relation in arguments}
            if any(self.is_relative_pronoun(tree, word) for word, _ in arguments):
                return [(noun if self.is_relative_pronoun(tree, w) else w, r) for w, r in arguments]
            if SUBJECT in relations and OBJECT not in relations and not tree.children(i, "advmod", "prep"):
                return [*arguments, (noun, OBJECT)]
        coordinated = [verb for verb in tree.children(i, "conj") if verb == i + 2 and tree.pos[i] == "VERB"]
        if not arguments or all(relation == SUBJECT for _, relation in arguments):
            # "Bought and sold books"
            arguments += [
                (noun, OBJECT) for verb in coordinated for noun in tree.children(verb, "dobj", "obj")
            ]
        if is_passive and tree.children(i, "nsubjpass", "nsubj:pass"):
            # What follows "he was given" is the object, and he is the receiver.
            if tree.children(i, "dobj", "obj"):
                # The parser often takes "by" after that object for a mere preposition.
                arguments = [(w, SUBJECT if r == OBLIQUE + self.agent_marker else r) for w, r in arguments]
                return [(w, "iobj" if r == OBJECT and w < i else r) for w, r in arguments]
        elif not tree.children(i, "nsubj", "csubj", "expl") and (subject := self._subject(tree, i)):
            arguments.append((subject[0], OBJECT if is_passive else SUBJECT))
        return arguments

    def _dependents(self, tree: DependencyTree, i: int, rest: list[int]) -> Iterator[tuple[int, str]]:
        for word in rest:
            yield from ((noun, OBJECT) for noun in tree.children(word, "pobj"))
            # "Use" of "make use of" holds the object in Universal Dependencies.
            yield from ((noun, OBJECT) for noun in tree.children(word, "nmod") if noun > word)
        for child in tree.dependents[i]:
            label = tree.deps[child]
            if child in rest:
                continue
            if nouns := tree.children(child, "pobj"):
                relation = SUBJECT if label == "agent" else OBLIQUE + tree.text(child)
                yield from ((noun, relation) for noun in nouns)
            elif label in _RELATIONS:
                yield child, _RELATIONS[label]
            elif label.startswith("obl") and (marks := tree.children(child, "case")):
                yield child, OBJECT if marks[0] in rest else OBLIQUE + tree.text(marks[0])

    def _subject(self, tree: DependencyTree, i: int) -> list[int]:
        """Find a subject for a word that has none: the noun that it modifies, or its governor's subject."""
        while (head := tree.heads[i]) != i:
            if tree.deps[i] in ("amod", "acl"):
                return [] if tree.children(i, "aux", "mark") else [head]
            if tree.deps[i] not in ("conj", "xcomp", "acomp", "advcl"):
                break
            if tree.deps[i] == "xcomp" and (objects := tree.children(head, "dobj", "obj")):
                return objects
            if subjects := tree.children(head, "nsubj", "nsubjpass", "nsubj:pass"):
                is_relative = tree.deps[head].endswith("relcl") and self.is_relative_pronoun(
                    tree, subjects[0]
                )
                return [tree.heads[head]] if is_relative else subjects
            i = head
        return []
