"""The core with neither extra."""

import subprocess
import sys

import pytest

from spacy_bitext import BitextError


@pytest.mark.parametrize(
    ("module", "option", "extra"),
    [("distributed", "--scheduler", "dask"), ("transformers", "--encoder", "transformers")],
)
def test_asking_for_a_missing_extra_says_how_to_install_it(
    command, sample_file, monkeypatch, module, option, extra
):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(BitextError, match=rf"pip install '\.\[{extra}\]'"):
        command("align", sample_file, "--fast", option, "unused")


def test_the_core_imports_neither():
    """Thinc itself imports PyTorch where it finds it."""
    program = (
        "import sys, spacy_bitext.cli; print(*{'dask', 'distributed', 'transformers'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program]).strip() == b""
