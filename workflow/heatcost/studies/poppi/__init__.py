"""The study of Poppi et al. 2016: variations of a reference, and what each may cost."""
