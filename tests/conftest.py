pytest_plugins = ["tests.support.services", "tests.support.application", "tests.support.browser"]
