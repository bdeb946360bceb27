"""Pages' sections, users' state and background jobs. Only this package imports Streamlit."""
