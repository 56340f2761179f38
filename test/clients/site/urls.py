from clients.site.typed.models import Python, Release
from django.contrib import admin
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework import routers, serializers, viewsets


class ReleaseSerializer(serializers.ModelSerializer):
    class Meta:
        model = Release
        fields = ["project", "version", "python", "replaces"]


class Releases(viewsets.ModelViewSet):
    queryset = Release.objects.all()
    serializer_class = ReleaseSerializer
    lookup_field = "version"
    lookup_value_regex = "[^/]+"


def release(request, text):
    return HttpResponse(str(get_object_or_404(Release, version=text).version))


admin.site.register(Python)
admin.site.register(
    Release,
    list_display=["project", "version", "python", "conflicts"],
    list_filter=["version", "python"],
    search_fields=["version"],
    ordering=["version"],
)
router = routers.SimpleRouter()
router.register("api", Releases)
urlpatterns = [path("admin/", admin.site.urls), path("release/<text>", release), *router.urls]
