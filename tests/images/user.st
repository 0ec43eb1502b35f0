\ Uses module.st.

bump bump  block free .
