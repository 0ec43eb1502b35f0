\ Tests of the form `T{ code -> results }T`, in the notation of the Forth standard. A test that passes prints
\ nothing; one that fails prints the reason and its line.

\ While this is true, `testing` prints its line.
variable verbose

\ Holds the word that reports a failure.
variable error-xt

variable start-depth
variable start-fdepth
variable actual-depth
variable actual-fdepth
create actual-results  64 cells allot
create actual-fresults  64 floats allot

\ Returns both stacks to their depths at `T{`.
: empty-stack ( i*x -- j*x )
    begin depth start-depth @ > while drop repeat
    begin depth start-depth @ < while 0 repeat
    begin fdepth start-fdepth @ > while fdrop repeat
    begin fdepth start-fdepth @ < while 0e repeat ;

: error1 ( addr u -- )  type source type cr ;
' error1 error-xt !
: error ( addr u -- )  error-xt perform ;

\ Floats must be identical, or after `set-near` within one of these margins.
fvariable rel-near  1e-12 rel-near f!
fvariable abs-near
true value exact?
: set-exact ( -- )  true to exact? ;
: set-near ( -- )  false to exact? ;

: fconf= ( -- flag ) ( F: a b -- )
    fover fover 0e f~  exact? 0= if
        fover fover abs-near f@ f~ or  fover fover rel-near f@ fnegate f~ or
    then fdrop fdrop ;

: t{ ( -- )  depth start-depth !  fdepth start-fdepth ! ;

: -> ( i*x -- )
    depth actual-depth !  fdepth actual-fdepth !
    depth start-depth @ - 64 min 0 +do  actual-results i th !  loop
    fdepth start-fdepth @ - 64 min 0 +do  actual-fresults i floats + f!  loop
    empty-stack ;

: cells-differ? ( i*x -- flag )
    depth start-depth @ - 64 min  false swap 0 +do  swap actual-results i th @ <> or  loop ;

: floats-differ? ( -- flag ) ( F: i*r -- )
    false  fdepth start-fdepth @ - 64 min 0 +do  actual-fresults i floats + f@ fconf= 0= or  loop ;

: }t ( i*x -- )
    depth actual-depth @ <> if s" WRONG NUMBER OF RESULTS: " error
    else cells-differ? if s" INCORRECT RESULT: " error then then
    fdepth actual-fdepth @ <> if s" WRONG NUMBER OF FP RESULTS: " error
    else floats-differ? if s" INCORRECT FP RESULT: " error then then
    empty-stack ;

\ Floats have their own stack, so the endings that name the types of the results all do the same.
synonym x}t }t  synonym r}t }t  synonym xx}t }t  synonym xr}t }t  synonym rx}t }t  synonym rr}t }t
synonym xxx}t }t  synonym xxr}t }t  synonym xrx}t }t  synonym xrr}t }t
synonym rxx}t }t  synonym rxr}t }t  synonym rrx}t }t  synonym rrr}t }t

: testing ( "text" -- )  verbose @ if source type cr then  source nip >in ! ;
