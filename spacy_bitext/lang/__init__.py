"""All that is known of a language. Algorithms ask a `Profile` and never test for a language code."""

from functools import cache

from .base import Profile


@cache
def get_profile(lang: str) -> Profile:
    if lang == "ja":
        from .ja import Japanese

        return Japanese()
    if lang == "en":
        from .en import English

        return English()
    return Profile(lang)
