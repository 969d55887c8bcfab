"""The `bitext_word_aligner` component."""

import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.pipeline import TrainablePipe
from spacy.scorer import PRFScore
from spacy.tokens import Doc
from spacy.training import Example
from thinc.api import Model, Optimizer

from spacy_bitext.align.words.aligner import WordAligner, check_symmetrization
from spacy_bitext.align.words.shards import read_shards
from spacy_bitext.align.words.statistical.model import StatisticalModel, train
from spacy_bitext.align.words.statistical.word_codes import EncodedShard
from spacy_bitext.io.reader import read_corpus
from spacy_bitext.ml.encoder import Encoder, PairEncoder
from spacy_bitext.ml.encoder.adapter import Adapter
from spacy_bitext.ml.encoder.checkpoint import Checkpoint
from spacy_bitext.ml.link_scorer import weights
from spacy_bitext.structures.alignment import AlignedSentences
from spacy_bitext.structures.sentence import Sentence
from spacy_bitext.structures.tokens import project_links, token_ranges
from spacy_bitext.util.errors import BitextError
from spacy_bitext.util.executors import available_cores

from . import licenses, storage
from .base import PairComponent, SavedState, add_requirement, find_component, make_pair
from .gold import gold_of, has_gold
from .linker import Linker, linker_for
from .stored_alignment import store_word_links
from .word_aligner_training import Training


class WordAlignerPipe(SavedState, PairComponent, TrainablePipe):
    """Link the words of a pair, function words too, each link with its probability.

    It sets `doc._.word_links`, and needs `bitext_linker` before it. A shipped network weighs the
    dictionaries, the syntax, any corpus statistics and any encoder. Languages other than Japanese and
    English have no dictionary, so call `learn` first, or use the neural encoder. `spacy train` trains the
    network and that encoder on gold links.

    Example:
        ```python
        nlp.add_pipe("bitext_word_aligner").learn(pairs)
        links = nlp(spacy_bitext.make_pair(nlp, "猫が走る。", "The cat runs."))._.word_links
        ```
    """

    def __init__(
        self,
        nlp: Language,
        name: str,
        model: Model,
        *,
        use_scorer: bool,
        symmetrization: str,
        head_final: bool,
        encoder: Encoder | PairEncoder | None = None,
    ) -> None:
        super().__init__(nlp, name)
        self.vocab = nlp.vocab
        self.model = model
        self.cfg: dict[str, Any] = {}
        self.use_scorer = use_scorer
        self.symmetrization = check_symmetrization(symmetrization)
        self.head_final = head_final
        self.encoder = encoder
        self.cuts_paragraphs = True
        if encoder:
            add_requirement(nlp, encoder.requirement)
        if use_scorer or isinstance(encoder, PairEncoder):
            licenses.credit_link_scorer(nlp)
        self.statistics = StatisticalModel()
        self._has_weights: bool | None = None  # Not known until the languages are.
        self._is_general = False
        # With the shipped weights, this serves until there are statistics.
        self._cautious: Model | None = None
        self._aligner: WordAligner | None = None
        self._training: Training | None = None

    @property
    def aligner(self) -> WordAligner:
        return self._aligner_for(linker_for(self))

    @property
    def has_shipped_weights(self) -> bool:
        """Whether the scorer is the package's for Japanese and English, and not a loaded or trained one."""
        return self.aligner.scorer is not None and self._cautious is not None

    def _aligner_for(self, linker: Linker) -> WordAligner:
        matcher = linker.matcher
        if self._has_weights is None:
            self._is_general = (matcher.lexicon.head_lang, matcher.lexicon.gloss_lang) != ("ja", "en")
            shipped = weights.shipped_weights(
                self.model, weights.GENERAL if self._is_general else weights.TAUGHT
            )
            self._has_weights = shipped is not None
            if shipped:
                weights.set_weights(self.model, shipped)
                if not self._is_general and not isinstance(self.encoder, PairEncoder):
                    self._cautious = weights.cautious_copy(self.model)
        # The general scorer gives way to settings that it would undo, and to an encoder that it cannot read.
        is_plain = self.symmetrization == "posterior" and not self.head_final
        yields = self._is_general and (not is_plain or isinstance(self.encoder, Encoder))
        model = self._cautious if self._cautious and self.statistics.is_empty else self.model
        scorer = model if self.use_scorer and self._has_weights and not yields else None
        settings = self.symmetrization, self.head_final, self.encoder, self._is_general, self.cuts_paragraphs
        wanted = WordAligner(matcher, self.statistics, scorer, *settings)
        if self._aligner is None or wanted != self._aligner:
            self._aligner = wanted
        return self._aligner

    def learn(self, pairs: Iterable[tuple[str, str]], *, jobs: int = 1) -> None:
        """Replace the corpus statistics with those of these (source, translation) texts, on `jobs` cores."""
        self.statistics = train(self._shards(pairs, jobs), jobs)

    def _shards(self, pairs: Iterable[tuple], jobs: int) -> list[EncodedShard]:
        return [
            shard.encoded for shard in read_shards(self.aligner, linker_for(self).langs, pairs, False, jobs)
        ]

    def annotate(self, docs: Sequence[Doc]) -> None:
        if docs := storage.pairs_with(docs, self.name, *self.needs):
            self.set_annotations(docs, self.process(list(map(self.read, docs)), linker_for(self, docs[0])))

    def process(
        self, pairs: Sequence[AlignedSentences], linker: Linker | None = None
    ) -> list[AlignedSentences]:
        found = self._aligner_for(linker or linker_for(self)).links([pair.sides for pair in pairs])
        return [
            pair._replace(links=links, has_word_links=True) for pair, links in zip(pairs, found, strict=True)
        ]

    def set_annotations(self, docs: Sequence[Doc], pairs: Sequence[AlignedSentences]) -> None:  # type: ignore[override]
        for doc, pair in zip(docs, pairs, strict=True):
            store_word_links(doc, pair)

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        corpus: str | None = None,
        pretrained: bool = True,
        adapter: dict[str, Any] | None = None,
    ) -> None:
        """Learn the statistics from `corpus` and the gold pairs' text, and get the scorer ready to train.

        With `adapter`, the neural encoder starts anew from that `base` model, `depth` and `rank`.
        """
        if adapter is not None:
            if not isinstance(self.encoder, PairEncoder) or set(adapter) != {"base", "depth", "rank"}:
                raise BitextError(
                    "A new adapter needs `base`, `depth` and `rank`, and spacy_bitext.PairEncoder.v1."
                )
            new = Adapter.new(Checkpoint(adapter["base"]), adapter["depth"], adapter["rank"])
            self.encoder = PairEncoder(new, is_passing=True)
        gold = [
            (eg.reference.text, eg.reference._.translation) for eg in get_examples() if has_gold(eg.reference)
        ]
        own, more = self._shards(gold, 1), []
        if corpus is not None:
            more = self._shards(read_corpus([Path(corpus)], linker_for(self).langs), available_cores())
        if own or more:
            self.statistics = train(own + more, available_cores())
        if gold:
            # With no encoder to know the words, a scorer for a new pair of languages learns them itself.
            knows_no_words = self._is_general and not isinstance(self.encoder, PairEncoder)
            if not pretrained or not self._has_weights or knows_no_words:
                self.model.initialize()
                self._has_weights, self._is_general = True, False
            others = [train(own), train(more, available_cores())] if more else []
            self._begin_training([self.statistics, self.statistics, StatisticalModel(), *others])

    def _begin_training(self, models: Sequence[StatisticalModel]) -> Training:
        _ = self.aligner  # The shipped weights are loaded, if they are not yet.
        self._cautious = None
        self._training = Training(self.aligner, linker_for(self).langs, models, self.analyze)
        return self._training

    def update(
        self,
        examples: Iterable[Example],
        *,
        drop: float = 0.0,
        sgd: Optimizer | None = None,
        losses: dict[str, float] | None = None,
    ) -> dict[str, float]:
        """Train the scorer and the neural encoder on the examples with gold links, and add to `losses`."""
        losses = {} if losses is None else losses
        losses.setdefault(self.name, 0.0)
        if self.aligner.scorer is None and not isinstance(self.encoder, PairEncoder):
            raise BitextError(
                f"'{self.name}' has no scorer to train. Leave use_scorer on, and initialize it with Docs "
                "that hold gold links, which `spacy-bitext gold` makes."
            )
        training = self._training or self._begin_training([self.statistics])
        losses[self.name] += training.update(
            [eg.reference for eg in examples if has_gold(eg.reference)], drop
        )
        if sgd not in (None, False):
            self.finish_update(sgd)
        return losses

    def finish_update(self, sgd: Optimizer) -> None:
        """Apply the gradients that `update` has added up."""
        super().finish_update(sgd)
        if self._training:
            self.encoder = self._training.tuned_encoder(sgd) or self.encoder

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        """Score the links against gold ones. spaCy's predicted Docs lack translations, so we align anew."""
        counts = PRFScore()
        for reference in (example.reference for example in examples if has_gold(example.reference)):
            source, target = (
                self._training.sentences(reference) if self._training else self.analyze(reference)
            )
            [found] = self.aligner.links([(source, target)])
            links = project_links(found.chosen, token_ranges(source), token_ranges(target))
            counts.score_set({(i, j) for i, j, _ in links}, set(gold_of(reference).links))
        scores = {
            "aer": 1 - counts.fscore,
            "links_p": counts.precision,
            "links_r": counts.recall,
            "links_f": counts.fscore,
        }
        if len(counts) and self._training is None:
            # `spacy evaluate` prints a fixed list of scores, which no component can add to.
            figures = (
                f"AER {1 - counts.fscore:.2%}, precision {counts.precision:.2%}, recall {counts.recall:.2%}"
            )
            print(f"{self.name}: {figures}", file=sys.stderr)
        return dict(scores) if len(counts) else dict.fromkeys(scores)

    def analyze(self, reference: Doc) -> tuple[Sentence, Sentence]:
        """Analyse a gold pair as the earlier components would, but count in the annotator's tokens."""
        doc = make_pair(self.nlp, reference.text, reference._.translation)
        for _, component in self.nlp.pipeline:
            if isinstance(component, (Linker, WordAlignerPipe)):
                break
            doc = component(doc)
        storage.pairs_with([doc], self.name, *self.needs)
        source, target = (
            replace(side, tokens=tokens)
            for side, tokens in zip(storage.sentences_of(doc), gold_of(reference).tokens, strict=True)
        )
        return source, target

    def get_state(self) -> dict[str, Any]:
        scorer = self.aligner.scorer if find_component(self.nlp, Linker) else None
        state: dict[str, Any] = {
            "statistics": self.statistics.to_dict(),
            "weights": scorer and weights.get_weights(scorer),
        }
        state["is_general"] = self._is_general
        if isinstance(self.encoder, PairEncoder):
            return {**state, "adapter": self.encoder.adapter.to_dict()}
        return {**state, "encoder": self.encoder.files()} if self.encoder else state

    def set_state(self, state: dict[str, Any]) -> None:
        self.statistics = StatisticalModel.from_dict(state["statistics"])
        if isinstance(self.encoder, Encoder) and state.get("encoder"):
            self.encoder.set_files(state["encoder"])
        if isinstance(self.encoder, PairEncoder) and state.get("adapter"):
            self.encoder = PairEncoder(Adapter(**state["adapter"]))
        # A pipeline from before there was a general scorer goes on without one.
        self._has_weights = True if state["weights"] else None if "is_general" in state else False
        self._is_general, self._cautious = state.get("is_general", False), None
        if state["weights"]:
            weights.set_weights(self.model, state["weights"])
