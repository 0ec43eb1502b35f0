: beside 42 ;
