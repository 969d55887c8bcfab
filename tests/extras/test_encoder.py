"""The frozen encoder, in ONNX Runtime and with transformers 4 or 5. These need no spacy-transformers."""

import importlib.util
import json
import pickle
import shutil
import string

import numpy as np
import pytest

from spacy_bitext import BitextError
from spacy_bitext.lang import analysis
from spacy_bitext.ml.encoder import Encoder, EncoderRelatedness, frozen
from spacy_bitext.ml.encoder.other_models import OtherModel

if importlib.util.find_spec("transformers") is None:
    pytest.skip("transformers is not installed", allow_module_level=True)

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")

# Model-written. Words with the same number translate each other, and no two of those are spelt alike.
PARAPHRASES = """
the doctor/1 bought/2 a car/3 | an automobile/3 was purchased/2 by the physician/1
children/1 quickly/2 finished/3 the meal/4 | the dinner/4 was completed/3 rapidly/2 by kids/1
a storm/1 destroyed/2 many houses/3 | lots of homes/3 were ruined/2 by the hurricane/1
the film/1 was terrible/2 | what an awful/2 movie/1
our teacher/1 answered/2 every question/3 | each query/3 was replied/2 to by the instructor/1
the thief/1 hid/2 the money/3 | the cash/3 was concealed/2 by a robber/1
that shop/1 sells cheap/2 sofas/3 | couches/3 are inexpensive/2 at the store/1
workers/1 repaired/2 the street/3 | the road/3 was fixed/2 by employees/1
the author/1 began/2 a tale/3 | a story/3 was started/2 by the writer/1
a huge/1 rock/2 blocked the path/3 | the trail/3 was closed by a stone/2 that was enormous/1
"""


def pieces_of(encoder, text, layer):
    return encoder.pieces([text], layer)[0]


def test_a_word_is_the_mean_of_its_own_pieces(tiny):
    encoder, sentence = Encoder(tiny), analysis.split("ja", "😀 猫を見る  dog.")
    pieces, offsets = pieces_of(encoder, sentence.text, encoder.layer)
    assert [sentence.text[a:b] for a, b in offsets] == ["😀", "猫", "を", "見", "る", "d", "o", "g", "."]
    expected = np.array(
        [pieces[a:b].sum(axis=0) for a, b in [(0, 1), (1, 2), (2, 3), (3, 5), (5, 8), (8, 9)]]
    )
    [found] = encoder.word_vectors([sentence])
    assert found == pytest.approx(expected / np.linalg.norm(expected, axis=1, keepdims=True), abs=1e-6)


def test_both_runtimes_give_the_same_vectors(tiny, monkeypatch):
    plain, other = Encoder(tiny), Encoder(tiny)
    plain.load()
    monkeypatch.setattr(frozen, "has_runtime", lambda: False)
    other.set_files(plain.files())
    assert (isinstance(plain.model, OtherModel), isinstance(other.model, OtherModel)) == (False, True)
    for layer in (0, 1, 2):
        assert pieces_of(plain, "a dog", layer)[0] == pytest.approx(
            pieces_of(other, "a dog", layer)[0], abs=1e-5
        )


def test_another_architecture_runs_in_pytorch(tiny, tmp_path):
    from transformers import DistilBertConfig, DistilBertModel

    folder = shutil.copytree(tiny, tmp_path / "distilled")
    DistilBertModel(
        DistilBertConfig(vocab_size=100, dim=8, hidden_dim=8, n_heads=1, n_layers=1)
    ).save_pretrained(folder)
    copy = pickle.loads(pickle.dumps(Encoder(str(folder))))
    assert isinstance(copy.model, OtherModel)
    assert pieces_of(copy, "a dog", 1)[0].shape == (4, 8)


def test_a_lone_space_of_sentencepiece_is_part_of_no_word(tmp_path):
    from tokenizers import SentencePieceUnigramTokenizer
    from transformers import XLMRobertaConfig, XLMRobertaModel, XLMRobertaTokenizerFast

    pieces = ["<s>", "<pad>", "</s>", "<unk>", "<mask>", "▁dog", *"▁猫がadog"]
    SentencePieceUnigramTokenizer([(piece, -1.0) for piece in pieces]).save(str(tmp_path / "tokenizer.json"))
    XLMRobertaTokenizerFast.from_pretrained(tmp_path).save_pretrained(tmp_path)
    sizes = {"hidden_size": 4, "intermediate_size": 4, "num_attention_heads": 1, "num_hidden_layers": 1}
    XLMRobertaModel(XLMRobertaConfig(vocab_size=len(pieces), **sizes)).save_pretrained(tmp_path)
    text, encoder = "猫が dog", Encoder(str(tmp_path))
    assert encoder.model.tokenizer.encode(text, add_special_tokens=False).tokens == ["▁", "猫", "が", "▁dog"]
    vectors, offsets = pieces_of(encoder, text, 1)
    assert [text[a:b].strip() for a, b in offsets] == ["猫", "が", "dog"]
    other = OtherModel(str(tmp_path))  # RoBERTa counts its positions from another start than BERT.
    encoded = other.tokenizer.encode(text)
    first = encoded.tokens.index("猫")
    assert vectors == pytest.approx(other.states([encoded.ids], 1)[0][first : first + 3], abs=1e-5)


def test_long_input_is_windowed_and_not_cut(tiny):
    encoder, letters = Encoder(tiny), list(string.ascii_lowercase * 2)
    whole, _ = pieces_of(encoder, " ".join(letters), 1)
    assert (encoder.window, len(whole)) == (16, 52)
    # Each piece comes from the window whose middle it is nearest to.
    for start, own in {0: range(12), 8: range(12, 20), 36: range(42, 52)}.items():
        window, _ = pieces_of(encoder, " ".join(letters[start : start + 16]), 1)
        assert whole[own] == pytest.approx(window[[k - start for k in own]], abs=1e-6)


def test_a_wrong_model_or_layer(tiny, tmp_path):
    with pytest.raises(BitextError, match="it is no model folder"):
        Encoder(str(tmp_path)).load()
    with pytest.raises(BitextError, match="layers 0 to 2, and no layer 8"):
        Encoder(tiny, 8).load()


def test_an_encoder_comes_back_from_its_files(tiny):
    encoder = Encoder(tiny, 1)
    copy = pickle.loads(pickle.dumps(encoder))
    assert copy.model is not encoder.model
    assert np.array_equal(pieces_of(copy, "a dog", 1)[0], pieces_of(encoder, "a dog", 1)[0])


def test_a_tokeniser_of_the_generic_class_gets_no_special_tokens(tiny, tmp_path):
    """That of paraphrase-multilingual-MiniLM-L12-v2 is one, and saved pipelines depend on its vectors."""
    config = shutil.copytree(tiny, tmp_path / "generic") / "tokenizer_config.json"
    config.write_text(json.dumps({"tokenizer_class": "PreTrainedTokenizerFast"}))
    other = OtherModel(str(config.parent))
    files = other.files()
    assert json.loads(files[config.name])["tokenizer_class"] == "PreTrainedTokenizerFast"  # For version 4.
    (encoder := Encoder("saved")).set_files(files)
    [expected] = other.states([other.tokenizer.encode("a dog").ids[1:-1]], 2)
    assert pieces_of(encoder, "a dog", 2)[0] == pytest.approx(expected, abs=1e-5)


def test_real_vectors_do_not_depend_on_the_version_of_transformers(minilm):
    """The numbers are those of release 0.1.0 under transformers 4.53."""
    sentence = analysis.split("en", "The tokenizer failed.")
    [vectors] = Encoder(minilm).word_vectors([sentence])
    assert vectors[:, 0] == pytest.approx([-0.01853, 0.01386, -0.00802, 0.03765], abs=1e-4)


def test_real_weights_align_paraphrases_with_no_training(command, minilm, saved, tmp_path):
    lines, gold = [], set()
    for number, line in enumerate(PARAPHRASES.strip().split("\n")):
        left, right = ([word.partition("/") for word in side.split()] for side in line.split("|"))
        lines.append(" ||| ".join(" ".join(word[0] for word in side) for side in (left, right)))
        gold |= {
            (number, f"{i}-{j}")
            for i, a in enumerate(left)
            for j, b in enumerate(right)
            if a[2] == b[2] != ""
        }
    corpus, output = saved("pairs", "\n".join(lines)), tmp_path / "out.pharaoh"

    def recall(*options):
        command("align", corpus, "--langs", "en,en", "--pretokenized", "--fast", "-o", output, *options)
        found = {(k, link) for k, line in enumerate(output.read_text().split("\n")) for link in line.split()}
        return len(found & gold) / len(gold)

    assert recall() <= 0.5
    assert recall("--encoder", minilm) >= 0.9


def test_real_weights_judge_relatedness(command, minilm, saved):
    found = EncoderRelatedness(Encoder(minilm))("en", ["bank", "river"], ["interest rate", "stream"])
    assert found.argmax(axis=1).tolist() == [0, 1]
    pairs = (
        "ja\ten\n委員会が開かれた。\tThe committee met.\n"
        "委員会は予算を決めた。\tThe committee set the budget.\n"
        "委員会は議長を選んだ。\tThe commission chose a chairman.\n"
    )
    shown = command("check", saved("a.tsv", pairs), "--fast", "--encoder", minilm).stdout
    assert shown.startswith("synonym")
    assert "[commission → committee]" in shown
