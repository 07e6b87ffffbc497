"""The definitions that stored databases and bundles depend on. What a release has used here never changes.

| Module | Defines |
|---|---|
| `digests` | The digest of a payload, and those of a job's inputs |
| `identities` | The keys of each kind's specification, and the identity that they give a job |
| `seals` | The columns in the seals of a batch's or pairs' rows |
| `tallies` | The hashes of keys, and the digest and fingerprints of a census's counts |
| `lookups` | The hash by which a polynomial is found |
| `samples` | The digits that a seed gives |
| `bundles` | The keys of a bundle's rows, and its digest |

Every key and column is written out, beside the release that brought it, and none is taken from a class. So a class may
gain a field without changing anything stored. Something new enters a digest only where it is used.

`tests/releases` compares all this with what the releases wrote.
"""
