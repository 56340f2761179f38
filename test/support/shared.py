"""The real data and the standards, which are optional and lie beside the checkout."""

import json

import pytest

from support.cluster import ROOT

SHARED = ROOT.parent / "shared"


def text(name):
    if not (SHARED / name).exists():
        pytest.skip(f"../shared/{name} is not present")
    return (SHARED / name).read_text(encoding="utf-8")


def table(name):
    return [tuple(line.split("\t")) for line in text(f"data/{name}.tsv").splitlines()[1:]]


def records(name):
    return [json.loads(line) for line in text(f"data/{name}.jsonl").splitlines()]


def reported(*kinds, file="reported_cases"):
    found = [case for case in records(file) if case["kind"] in kinds]
    assert found
    return found
