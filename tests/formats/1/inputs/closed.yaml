# Written by `talaan close`: the newest bundle in archive/. Do not edit it.
format: 1
bundle: 2026-02-20.zip
digest: 744e85b5649933438cc75be4dce6095cd0a57b147911957f450f74a7daee789f
zip_sha256: 0e5c7f06bcd057fc8b59e829a85a6415760b0a5d7ee424eeb59fdd4d7ecc6894
