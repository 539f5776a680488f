"""Encrypt the connection to the kernels that run the chapters. Jupyter warns where it is not."""

import jupyter_client
from traitlets import default


class EncryptingManager(jupyter_client.AsyncKernelManager):
    @default("transport_encryption")
    def _where_supported(self) -> str:
        return "auto"


def encrypt() -> None:
    """MyST-NB has no setting for the kernel manager; nbclient looks this name up each time."""
    jupyter_client.AsyncKernelManager = EncryptingManager  # type: ignore[misc]
