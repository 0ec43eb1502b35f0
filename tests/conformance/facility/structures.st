\ Structures of both styles.
begin-structure record
    cfield: tag  field: count  3 +field name  ffield: weight  cfield: mark  sffield: ratio
    dffield: total  2field: span
end-structure
struct  char% field kind  cell% field link  char% 3 * field code  float% field mass  char% field last  end-struct node%
struct  sfloat% field small  node% field inner  double% field wide  dfloat% field real  end-struct outer%
record . 0 tag . 0 count . 0 name . 0 weight . 0 mark . 0 ratio . 0 total . 100 span .  \ expect: 64 0 8 16 24 32 36 40 148
node% . . 0 kind . 0 link . 0 code . 0 mass . 0 last .  \ expect: 40 8 0 8 16 24 32
outer% %size . outer% %alignment . 0 small . 0 inner link . 0 wide . 0 real .  \ expect: 72 8 0 16 48 64
1 c, node% %allot dup aligned over = . here swap - . 1 c, cell% %align here aligned here = .  \ expect: -1 40 -1
node% %alloc 5 over link ! dup link ? free . node% %allocate . free .  \ expect: 5 0 0 0
