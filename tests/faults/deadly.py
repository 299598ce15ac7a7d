"""A worker that imports this is killed by one chunk of every run, as it would be for want of memory."""

import os
import signal

from settlement.billing.sources import Source, register_source


class Deadly(Source):
    name = "deadly"
    kinds = ()

    def work(self, scope, part):
        os.kill(os.getpid(), signal.SIGKILL)


register_source(Deadly())
