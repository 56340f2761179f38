"""OSV entries whose few versions meet often."""

from support import advisories, generate, shared


def real():
    """Of those that differ only in their project or their commits, one."""
    return list(
        {
            repr((advisories.events_of(entry), entry.get("versions"))): entry
            for year in ("osv_affected", "osv_2026")
            for record in shared.records(year)
            for entry in record["affected"]
        }.values()
    )


def pool(rng, repaired):
    """Of few releases, so that builds of one meet too."""
    releases = [generate.small_version(rng, local=False) for _ in range(3)]
    labels = ["", "", "", "", "+a", "+b", "+1", *["-NA", "-cu124"] * repaired]
    texts = [rng.choice(releases) + rng.choice(labels) for _ in range(5)]
    return [text if "." in text else text.partition("-")[0] for text in texts] + ["0"]


def of_ranges(*ranges, **more):
    return {"ranges": [{"type": "ECOSYSTEM", "events": events} for events in ranges], **more}


def scrambled(rng, repaired=False):
    """An entry with events of any kind in any order, and the texts that it draws on."""
    texts = pool(rng, repaired)

    def event(kind):
        is_open = kind != "introduced" and rng.random() < (0.2 if kind == "limit" else 0.02)
        return {kind: "*" if is_open and (repaired or kind == "limit") else rng.choice(texts)}

    def events():
        kinds = ["introduced", *rng.choices(advisories.EVENTS, [3, 3, 3, 1], k=rng.randrange(7))]
        rng.shuffle(kinds)
        return [*map(event, kinds)]

    ranges = [events() for _ in range(rng.choice([1, 1, 2]))]
    return of_ranges(*ranges, versions=rng.sample(texts, rng.randrange(3))), texts
