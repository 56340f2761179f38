"""Generated requirements files, against pip's own parser.  With no session it can fetch nothing."""

import os
import random
from collections import Counter

from pip._internal.exceptions import PipError
from pip._internal.req.req_file import parse_requirements
from support.command import write

from pg_pep440._command.sources import formats  # isort: skip

FILES = ["0", "1", "sub/2", "sub/3", "with space/4", "5"]
SPELLINGS = {
    "-r": ["-r {}", "-r{}", "--requirement {}", "--requirement={}", "--requirem {}"],
    "-c": ["-c {}", "-c{}", "--constraint {}", "--constraint={}", "--cons={}"],
}
OTHERS = [
    *("--pre", "--no-index", "--prefer-b", "--require-hashes", "--no-binary :all:", "--", "word"),
    *('--index-url="https://h/-r"', "-i https://h", "-f '-r 5'", "--trusted-host -c", "-f -r"),
    *("--only-b -r", "--hash=sha256:00", "-C a=-r", "--extra-index-url -e"),
]


def option(rng, number):
    if rng.random() < 0.35 or number == len(FILES) - 1:
        return rng.choice(OTHERS)
    path = os.path.relpath(rng.choice(FILES[number + 1 :]), os.path.dirname(FILES[number]) or ".")
    path = rng.choice(["", "", "./", "absent/../"]) + path
    quoted = rng.choice([f'"{path}"', f"'{path}'", path.replace(" ", "\\ ")])
    return rng.choice(SPELLINGS[rng.choice(["-r", "-c"])]).format(quoted)


def line(rng, number, name):
    words = [option(rng, number) for _ in range(rng.choice([0, 0, 1, 1, 2, 3]))]
    if not words or not words[0].startswith("-") or rng.random() < 0.2:
        pin = rng.choice(["{}==1", "{}[a] == 1", "{}==1; os_name == 'nt'"]).format(name)
        words = [pin, *(["--pre", *words] if words else [])]
    text = rng.choice([" ", "  ", " \\\n  "]).join(words)
    return rng.choice(["", "", "", " ", "# "]) + text + rng.choice(["", "", " # -r 5", " \\\n"])


def test_it_finds_what_pip_would_install():
    rng, seen = random.Random(440), Counter()
    for _ in range(400):
        texts = {
            path: "".join(line(rng, n, f"p{n}-{k}") + "\n" for k in range(rng.randrange(5)))
            for n, path in enumerate(FILES)
        }
        write(texts | {"0": texts["0"] + "\nlast==1\n"})
        try:
            parsed = list(parse_requirements("0", session=None))
        except PipError:
            seen["refused"] += 1
            continue
        names = {
            kind: {p.requirement[:4] for p in parsed if p.constraint == kind} - {"word"}
            for kind in (False, True)
        }
        constraints = names[True] - names[False]

        with formats.read(["0"]) as read:
            pins = [pin for batch in read.batches for pin in batch.pins]
            assert {pin.project for pin in pins if not pin.problem} == names[False], texts
            assert read.left_out["0"].total() >= len(constraints), texts
        seen.update(constraints=bool(constraints), included=len({pin.file for pin in pins}) > 1)
        seen.update(dropped=any("pip ignores" in (pin.problem or "") for pin in pins))
    assert seen["refused"] < 100, seen
    assert min(seen[each] for each in ("constraints", "included", "dropped")) > 40, seen
