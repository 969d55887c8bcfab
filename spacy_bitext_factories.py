"""The spaCy factories of spacy-bitext.

spaCy imports this module whenever any pipeline is created on the machine. So it lies outside the
package and imports nothing from it until a factory is called: pipelines that do not use us pay no
time, and get none of our extensions.
"""

from typing import TYPE_CHECKING, Any

from spacy.language import Language
from spacy.util import registry

if TYPE_CHECKING:
    from spacy.pipeline import Pipe


@Language.factory("bitext_chunker", assigns=["doc.spans"])
def make_chunker(nlp: Language, name: str) -> "Pipe":
    from spacy_bitext.pipeline.chunker import Chunker

    return Chunker(nlp, name)


@Language.factory("bitext_partner", assigns=["doc._.partner"], default_config={"lang": None, "model": None})
def make_partner(nlp: Language, name: str, lang: str | None, model: str | None) -> "Pipe":
    from spacy_bitext.pipeline.partner import Partner

    return Partner(nlp, name, lang=lang, model=model)


@Language.factory(
    "bitext_linker",
    requires=["doc.spans", "doc._.partner"],
    assigns=["doc._.dictionary_links"],
    default_config={"glossaries": [], "dictionaries": [], "use_jmdict": True},
)
def make_linker(
    nlp: Language, name: str, glossaries: list[str], dictionaries: list[str], use_jmdict: bool
) -> "Pipe":
    from spacy_bitext.pipeline.linker import Linker

    return Linker(nlp, name, glossaries=glossaries, dictionaries=dictionaries, use_jmdict=use_jmdict)


@registry.architectures("spacy_bitext.LinkScorer.v1")
def make_link_scorer(width: int, depth: int) -> Any:
    from spacy_bitext.ml.link_scorer.network import build_link_scorer

    return build_link_scorer(width, depth)


@registry.architectures("spacy_bitext.ContextualLinkScorer.v1")
def make_contextual_link_scorer(width: int, depth: int) -> Any:
    from spacy_bitext.ml.encoder.frozen import CHANNELS
    from spacy_bitext.ml.link_scorer.network import build_link_scorer

    return build_link_scorer(width, depth, CHANNELS)


@registry.architectures("spacy_bitext.NeuralLinkScorer.v1")
def make_neural_link_scorer(width: int, depth: int) -> Any:
    from spacy_bitext.ml.encoder.affinities import CHANNELS
    from spacy_bitext.ml.link_scorer.network import build_link_scorer

    return build_link_scorer(width, depth, CHANNELS)


@registry.misc("spacy_bitext.PairEncoder.v1")
def make_pair_encoder() -> Any:
    from spacy_bitext.ml.encoder import PairEncoder

    return PairEncoder()


@registry.misc("spacy_bitext.Encoder.v1")
def make_encoder(name: str, layer: int | None = None) -> Any:
    from spacy_bitext.ml.encoder import Encoder

    return Encoder(name, layer)


@Language.factory(
    "bitext_word_aligner",
    requires=["doc.spans", "doc._.partner", "doc._.dictionary_links"],
    assigns=["doc._.word_links"],
    default_config={
        "model": {"@architectures": "spacy_bitext.LinkScorer.v1", "width": 48, "depth": 2},
        "use_scorer": True,
        "symmetrization": "posterior",
        "head_final": False,
        "encoder": None,
    },
    default_score_weights={"links_f": 1.0, "links_p": 0.0, "links_r": 0.0, "aer": 0.0},
)
def make_word_aligner(
    nlp: Language,
    name: str,
    model: Any,
    use_scorer: bool,
    symmetrization: str,
    head_final: bool,
    encoder: Any = None,
) -> "Pipe":
    from spacy_bitext.pipeline.word_aligner import WordAlignerPipe

    return WordAlignerPipe(
        nlp,
        name,
        model,
        use_scorer=use_scorer,
        symmetrization=symmetrization,
        head_final=head_final,
        encoder=encoder,
    )


@Language.factory(
    "bitext_phrase_aligner",
    requires=["doc._.dictionary_links"],
    assigns=["doc._.phrase_pairs"],
    default_config={"strict": False},
)
def make_phrase_aligner(nlp: Language, name: str, strict: bool) -> "Pipe":
    from spacy_bitext.pipeline.phrase_aligner import PhraseAligner

    return PhraseAligner(nlp, name, strict=strict)


@Language.factory(
    "bitext_extender",
    requires=["doc._.phrase_pairs"],
    assigns=["doc._.phrase_pairs"],
    default_config={"threshold": None, "strict": False},
)
def make_extender(nlp: Language, name: str, threshold: float | None, strict: bool) -> "Pipe":
    from spacy_bitext.pipeline.extender import Extender

    return Extender(nlp, name, threshold=threshold, strict=strict)


@Language.factory(
    "bitext_templates",
    requires=["doc._.partner"],
    assigns=["doc._.term_pairs"],
    default_config={"threshold": 0.5},
)
def make_templates(nlp: Language, name: str, threshold: float) -> "Pipe":
    from spacy_bitext.pipeline.templates import TemplatesPipe

    return TemplatesPipe(nlp, name, threshold=threshold)


@Language.factory("bitext_arguments", assigns=["doc._.arguments"])
def make_arguments(nlp: Language, name: str) -> "Pipe":
    from spacy_bitext.pipeline.arguments import Arguments

    return Arguments(nlp, name)


@Language.factory("bitext_synonyms", assigns=["token._.synonyms"])
def make_synonyms(nlp: Language, name: str) -> "Pipe":
    from spacy_bitext.pipeline.synonyms import Synonyms

    return Synonyms(nlp, name)


@Language.factory(
    "bitext_translator", assigns=["doc._.translated"], default_config={"lang": None, "polite": True}
)
def make_translator(nlp: Language, name: str, lang: str | None, polite: bool) -> "Pipe":
    from spacy_bitext.pipeline.translator import TranslatorPipe

    return TranslatorPipe(nlp, name, lang=lang, polite=polite)


@registry.misc("spacy_bitext.VectorRelatedness.v1")
def make_vector_relatedness() -> Any:
    from spacy_bitext.ml.vectors import VectorRelatedness

    return VectorRelatedness()


@registry.misc("spacy_bitext.EncoderRelatedness.v1")
def make_encoder_relatedness(name: str) -> Any:
    from spacy_bitext.ml.encoder import Encoder, EncoderRelatedness

    return EncoderRelatedness(Encoder(name))


@registry.misc("spacy_bitext.ESA.v1")
def make_explicit_semantics(path: str) -> Any:
    from spacy_bitext.consistency.esa import ExplicitSemantics

    return ExplicitSemantics(path)


@Language.factory(
    "bitext_consistency",
    requires=["doc._.word_links"],
    assigns=["doc._.findings", "doc._.repaired"],
    default_config={
        "method": "best",
        "relatedness": {"@misc": "spacy_bitext.VectorRelatedness.v1"},
        "select": None,
        "ignore": [],
    },
)
def make_consistency(
    nlp: Language, name: str, method: str, relatedness: Any, select: list[str] | None, ignore: list[str]
) -> "Pipe":
    from spacy_bitext.pipeline.consistency import Consistency

    return Consistency(nlp, name, method=method, relatedness=relatedness, select=select, ignore=ignore)
