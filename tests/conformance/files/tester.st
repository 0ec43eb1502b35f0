\ The built-in tester reports just the tests that fail, compared byte for byte.
\ source only: a failure shows its line of source
require test/tester.fs  decimal
T{ 1 2 + -> 3 }T
T{ 1 -> 2 }T
T{ 1 -> }T
T{ 1e -> 2e }T
T{ 1e -> }T
set-near T{ 1e 1e-15 f+ -> 1e r}T
{ 1 2 swap -> 2 1 }
testing quietly
verbose on testing aloud
depth . fdepth .
