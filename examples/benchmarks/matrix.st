\ A matrix product, with much traffic between the data and return stacks.
\ after: matrix.fs
main imr ? imr 20100 cells + ? imr 39999 cells + ?  \ expect: 1736 -30064 18660
