"""The spaCy components: thin wrappers that store the results of the algorithms on a Doc."""
