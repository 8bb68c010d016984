"""Runs a deqp-vk on the transfer set and reports what came of it."""
