"""What `bitext_word_aligner` keeps between the updates of a training run."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from spacy.tokens import Doc
from thinc.api import Optimizer, set_dropout_rate

from spacy_bitext.align.words.aligner import Pair, WordAligner
from spacy_bitext.align.words.statistical.model import StatisticalModel
from spacy_bitext.align.words.training import TrainingExamples
from spacy_bitext.lang import get_profile
from spacy_bitext.ml.encoder import PairEncoder
from spacy_bitext.ml.link_scorer.loss import LOSS_SCALE, link_loss
from spacy_bitext.util.errors import missing_extra

from .gold import gold_of

if TYPE_CHECKING:
    from spacy_bitext.ml.encoder.tuning import LinkedPair, Tuner


class Training:
    """The analysed gold pairs, so that each is parsed once, and the neural encoder's adapter.

    The scorer reads the encoder as it was at the start. One that has learned the gold pairs by heart would
    teach the scorer to trust nothing else.
    """

    def __init__(
        self,
        aligner: WordAligner,
        langs: tuple[str, str],
        models: Sequence[StatisticalModel],
        analyze: Callable[[Doc], Pair],
    ) -> None:
        self._aligner, self._langs, self._analyze = aligner, langs, analyze
        self._examples = TrainingExamples(aligner, models)
        self._sentences: dict[tuple[str, str], Pair] = {}
        self._tuner: Tuner | None = None

    def __reduce__(self) -> tuple[Callable[[], None], tuple[()]]:
        """Pickle as None, since worker processes do not train."""
        return type(None), ()

    def sentences(self, reference: Doc) -> Pair:
        name = reference.text, reference._.translation
        if name not in self._sentences:
            self._sentences[name] = self._analyze(reference)
        return self._sentences[name]

    def update(self, references: Sequence[Doc], drop: float) -> float:
        """Add the gradients of some gold Docs, and return their loss."""
        loss, scorer, encoder = 0.0, self._aligner.scorer, self._aligner.encoder
        if scorer is not None:
            set_dropout_rate(scorer, drop)
            for reference in references:
                if (name := (reference.text, reference._.translation)) not in self._examples:
                    self._examples.add(name, *self.sentences(reference), gold_of(reference).links)
                if drawn := self._examples.draw(name):
                    graph, targets = drawn
                    logits, backprop = scorer.begin_update(graph)
                    own, gradient = link_loss(logits, targets)
                    backprop(gradient * LOSS_SCALE)
                    loss += own
        if isinstance(encoder, PairEncoder):
            self._tuner = self._tuner or _tuner_for(encoder)
            loss += self._tuner.update(list(map(self._linked_pair, references)), drop)
        return loss

    def tuned_encoder(self, optimizer: Optimizer) -> PairEncoder | None:
        """Apply the adapter's gradient, if there is one, and return the encoder that results."""
        return PairEncoder(self._tuner.finish_update(optimizer), is_passing=True) if self._tuner else None

    def _linked_pair(self, reference: Doc) -> "LinkedPair":
        """The encoder reads only words, so no pipeline runs and nothing is kept."""
        gold, texts = gold_of(reference), (reference.text, reference._.translation)
        source, target = (
            get_profile(lang).split_tokenized(text, tokens)
            for lang, text, tokens in zip(self._langs, texts, gold.tokens, strict=True)
        )
        return source, target, gold.links


def _tuner_for(encoder: PairEncoder) -> "Tuner":
    try:
        from spacy_bitext.ml.encoder.tuning import Tuner
    except ImportError:
        raise missing_extra("Training the neural aligner", "transformers") from None
    return Tuner(encoder.base(), encoder.adapter)
