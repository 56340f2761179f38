INSTALLED_APPS = ["checked"]
