"""`snakemake --logger physnoise`. Snakemake finds a logger by the name of its package."""

from logging import LogRecord

from snakemake_interface_logger_plugins.base import LogHandlerBase


class LogHandler(LogHandlerBase):
    writes_to_stream = has_filter = has_formatter = True
    writes_to_file = needs_rulegraph = False

    def __post_init__(self) -> None:
        # Imported here: every Snakemake in this environment loads this file.
        from physnoise.commands.progress import Reporter

        self.reporter = Reporter()

    def emit(self, record: LogRecord) -> None:
        self.reporter.take(record)

    def close(self) -> None:
        self.reporter.close()
        super().close()
