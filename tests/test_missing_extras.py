"""The core with no extra."""

import subprocess
import sys

import pytest

from spacy_bitext import BitextError


@pytest.mark.parametrize(
    ("options", "extra"),
    [("--scheduler unused", "dask"), ("--encoder unused", "transformers"), ("--neural", "neural")],
)
def test_asking_for_a_missing_extra_says_how_to_install_it(command, sample_file, monkeypatch, options, extra):
    for module in ("distributed", "transformers", "onnxruntime"):
        monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(BitextError, match=rf"pip install '\.\[{extra}\]'"):
        command("align", sample_file, "--fast", *options.split())


@pytest.mark.parametrize("options", ["--method statistical", "--method dictionary", "--encoder unused"])
def test_what_does_not_go_with_the_neural_aligner(command, sample_file, options):
    with pytest.raises(BitextError, match=f"--neural .*{options.split()[0]}"):
        command("align", sample_file, "--neural", *options.split())


def test_the_core_imports_none():
    """Thinc itself imports PyTorch where it finds it."""
    program = "import sys, spacy_bitext.cli; "
    "print(*{'dask', 'distributed', 'onnxruntime', 'transformers'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program]).strip() == b""
