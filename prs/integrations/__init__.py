"""PRS behind the interfaces of other libraries."""
