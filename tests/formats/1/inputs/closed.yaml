# Written by `talaan close`: the newest bundle in archive/. Do not edit it.
format: 1
bundle: 2026-02-20.zip
digest: d3910f9a145c5c4a2898a2a000514b8490b970bc034117b9897952576de9825f
zip_sha256: c9c99c7a4d9aef8e2855c95075783a3fddf18c9f25b2835141accfead39c589a
