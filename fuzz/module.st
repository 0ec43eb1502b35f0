\ A seed for the image fuzzer: a module with relocated data, tokens and a shared variable.
create table  here , ' negate ,
: step ( n -- n )  table @ cell+ @ drop 2* ;
: main ( xt -- )  7 swap execute  table cell+ @ execute  base @ + . ;
export step  export main
