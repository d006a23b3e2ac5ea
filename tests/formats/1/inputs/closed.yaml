# Written by `talaan close`: the newest bundle in archive/. Do not edit it.
format: 1
bundle: 2026-02-20.zip
digest: 744e85b5649933438cc75be4dce6095cd0a57b147911957f450f74a7daee789f
zip_sha256: b8e33a7507f4587437185ed6a11d757263b23d925b23cc778dfb4a498da5a067
