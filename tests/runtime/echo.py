"""A child for the tests: it answers each expression with its value."""

import os
import signal
import sys
import time


def serve(channel):
    names = {"os": os, "signal": signal, "sys": sys, "time": time}
    while True:
        channel.send(eval(channel.receive(), names))
