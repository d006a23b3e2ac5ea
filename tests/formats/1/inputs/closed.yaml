# Written by `talaan close`: the newest bundle in archive/. Do not edit it.
format: 1
bundle: 2026-02-20.zip
digest: 744e85b5649933438cc75be4dce6095cd0a57b147911957f450f74a7daee789f
zip_sha256: f4684c8336587ed9bedfd06181f13cc9ff65e75dba9ac09d47b6b3c56dabb47e
