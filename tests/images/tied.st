\ tied-v1.sti is its stripped indirect image.
10 tied-value dial
: turn  1 +to dial  dial . ;
export dial  export turn
