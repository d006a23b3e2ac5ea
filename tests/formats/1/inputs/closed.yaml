# Written by `talaan close`: the newest bundle in archive/. Do not edit it.
format: 1
bundle: 2026-02-20.zip
digest: 41bade50a59037fbfc88e21d890f512fff2b294c8039bb583b2b7eb71354432d
zip_sha256: 2c87fc4f0743d50891eb61553b6516e31159586f951c1b69e85a2b2f542d0dff
