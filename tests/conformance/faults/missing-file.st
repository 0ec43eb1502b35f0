\ The ior of a missing file is explained, with the name.
\ status: 1
\ error: no such file: absent.txt
s" absent.txt" slurp-file
