\ Floats: stack, memory, arithmetic and conversion.
fvariable x  2.5e fconstant c
create vector 1e f, 2e f, 3e f,
create other 4e f, 5e f, 6e f,
: literal-float [ 1.5e ] fliteral ;
1e 2e fdup f. f. f. 1e 2e fdrop f. 1e 2e fswap f. f. 1e 2e fover f. f. f.  \ expect: 2. 2. 1. 1. 1. 2. 1. 2. 1.
1e 2e 3e frot f. f. f. 1e 2e fnip f. 1e 2e ftuck f. f. f.  \ expect: 1. 3. 2. 2. 2. 1. 2.
1e 2e 3e 2 fpick f. 0 fpick f. fdepth . clearstacks  \ expect: 1. 3. 3
c x f! x f@ f. literal-float f. 0.1e x sf! x sf@ f. 0.1e x df! x df@ f.  \ expect: 2.5 1.5 0.100000001490116 0.1
float . 2 floats . 1 float+ . 1 faligned . 2 sfloats . 1 sfloat+ . 1 sfaligned .  \ expect: 8 16 9 8 8 5 4
2 dfloats . 1 dfloat+ . 1 dfaligned .  \ expect: 16 9 8
here 1 c, sfalign here over - . falign here over - . 1 c, dfalign here swap - .  \ expect: 4 8 16
1e 2e f+ f. 1e 2e f- f. 3e 2e f* f. 3e 2e f/ f. 2e 10e f** f. 1e fnegate f. -1e fabs f.  \ expect: 3. -1. 6. 1.5 1024. -1. 1.
1e 2e fmin f. 1e 2e fmax f. 3e f2* f. 3e f2/ f. 4e 1/f f. 3e f**2 f.  \ expect: 1. 2. 6. 1.5 0.25 9.
7e 2e fmod f. -7e 2e fmod f. 7e -2e fmod f.  \ expect: 1. -1. 1.
1.5e 2 fm* f. 3e 2 fm/ f. 3e 4 8 fm*/ f.  \ expect: 3. 1.5 1.5
-1.5e floor f. 2.5e fround f. 3.5e fround f. -1.7e ftrunc f.  \ expect: -2. 2. 4. -1.
1e 1e f= . 1e 2e f<> . 1e 2e f< . 1e 2e f> . 1e 1e f<= . 1e 2e f>= .  \ expect: -1 -1 -1 0 -1 0
0e f0= . -0e f0= . 1e f0<> . -1e f0< . 1e f0> . 0e f0<= . -1e f0>= .  \ expect: -1 -1 -1 -1 -1 -1 0
0e 0e f/ fdup f= . 0e 0e f/ fdup f<> . 0e 0e f/ 1e f< . 0e 0e f/ 1e f>= .  \ expect: 0 -1 0 0
1e 1.05e 0.1e f~ . 1e 1.2e 0.1e f~ . 100e 101e -0.01e f~ . 100e 110e -0.01e f~ . 1e 1e 0e f~ .  \ expect: -1 0 -1 0 -1
1e 1.05e 0.1e f~abs . 100e 101e 0.01e f~rel . 100e 110e 0.01e f~rel .  \ expect: -1 -1 0
-3 s>f f. -3.9e f>s . -3. d>f f. -3.9e f>d d.  \ expect: -3. -3 -3. -3
0 1 63 lshift d>f f. 3581774461 -2 d>f f>d d. 0 1 d>f f. -1 0 d>f f. 1 -5 d>f f. 1e30 f>d d. -1e30 f>d d. 1e19 f>d d.  \ expect: -170141183460469000000000000000000000000. -36893488143837327360 18446744073709600000. 18446744073709600000. -92233720368547800000. 1000000000000000019884624838656 -1000000000000000019884624838656 10000000000000000000
2e fsqrt f. 1e fexp f. 1e-9 fexpm1 f. 10e fln f. 1e-9 flnp1 f. 1000e flog f. 2e falog f.  \ expect: 1.4142135623731 2.71828182845905 0.0000000010000000005 2.30258509299405 0.0000000009999999995 3. 100.
pi f. 1e fsin f. 1e fcos f. 1e ftan f. 1e fsincos f. f.  \ expect: 3.14159265358979 0.841470984807897 0.54030230586814 1.5574077246549 0.54030230586814 0.841470984807897
0.5e fasin f. 0.5e facos f. 1e fatan f. 1e -1e fatan2 f.  \ expect: 0.523598775598299 1.0471975511966 0.785398163397448 2.35619449019234
1e fsinh f. 1e fcosh f. 1e ftanh f. 1e fasinh f. 2e facosh f. 0.5e fatanh f.  \ expect: 1.1752011936438 1.54308063481524 0.761594155955765 0.881373587019543 1.31695789692482 0.549306144334055
vector float other float 3 v* f. 2e vector float other float 3 faxpy other 2 floats + f@ f.  \ expect: 32. 12.
