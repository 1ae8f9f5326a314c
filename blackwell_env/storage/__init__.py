"""Runs and games as files. Nothing here is public: use :meth:`blackwell_env.History.save`."""
