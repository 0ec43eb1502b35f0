\ Bubble sort: pairs of cells, and a branch that is hard to predict.
\ after: bubble.fs
main list ? list 3000 cells + ? list 5999 cells + ?  \ expect: 65527 33272 0
