"""The spaCy components: thin wrappers that store the results of the algorithms on a Doc."""

from . import extensions  # noqa: F401  Registers them, in a spawned process too.
