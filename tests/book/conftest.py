import pytest

from book._tools import draft

_EXERCISE = '''
# %% [markdown] tags=["exercise"]
"""
**Exercise 1.{n} (warm-up, code): Number {n}**

Find it.
"""

# %% tags=["starter"]
x{n} = ...

# %% [markdown] tags=["solution"]
"""
**Solution**

Count.
"""

# %% tags=["solution"]
x{n} = {n}

# %% tags=["self-check"]
assert x{n} == {n}
'''


@pytest.fixture
def model():
    """model(old, new): a small chapter that keeps the conventions, with one passage replaced."""
    text = '# %% [markdown]\n"""\n# 1. Title\n\nProse.\n"""\n\n# %% tags=["widget"]\nprint(1)\n'
    text += "".join(_EXERCISE.format(n=n) for n in (1, 2, 3))

    def model(*changes):
        changed = text
        for old, new in zip(changes[::2], changes[1::2], strict=True):
            assert old in changed
            changed = changed.replace(old, new, 1)
        return draft.from_text(changed)

    return model


def pytest_itemcollected(item):
    """Whatever needs the book's tools is left out of `make check`."""
    item.add_marker("slow")
