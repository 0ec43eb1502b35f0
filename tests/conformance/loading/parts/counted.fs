\ Counts its loads, and needs the file beside it.
1 loads +!  require ./beside.fs
