from clients.site.typed.models import Build, Content, File, Package, Python, Release, Tool
from django.contrib import admin
from django.db.models import Max
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from django_filters.rest_framework import DjangoFilterBackend, FilterSet
from pg_pep440.django import Latest
from pg_pep440.django.filters import FilterSetMixin
from rest_framework import routers, serializers, viewsets
from rest_framework.decorators import api_view
from rest_framework.response import Response


class ReleaseSerializer(serializers.ModelSerializer):
    class Meta:
        model = Release
        fields = ["project", "version", "python", "replaces"]


class ReleaseFilter(FilterSetMixin, FilterSet):
    class Meta:
        model = Release
        fields = {
            "version": ["exact", "in", "range", "gt", "matches", "is_prerelease", "startswith"],
            "python": ["exact", "admits"],
            "replaces": ["isnull"],
        }


class ContentFilter(FilterSetMixin, FilterSet):
    class Meta:
        model = Content
        fields = {"key": ["exact", "in", "range", "gte", "lt", "matches"]}


def view_set(model, fields, filters=None, **declared):
    meta = type("Meta", (), {"model": model, "fields": fields})

    class ViewSet(viewsets.ModelViewSet):
        queryset = model.objects.order_by("pk")
        serializer_class = type(
            "Serializer", (serializers.ModelSerializer,), {"Meta": meta, **declared}
        )
        filter_backends = [DjangoFilterBackend]
        filterset_class = filters

    return ViewSet


def summary():
    return {
        "rows": list(Package.objects.order_by("version").values()),
        **Package.objects.aggregate(latest=Latest("version"), highest=Max("version")),
    }


def objects(request):
    rows = Release.objects.order_by("version").values_list("version", "python")
    return JsonResponse({"rows": list(rows)}, json_dumps_params={"default": str})


class Releases(viewsets.ModelViewSet):
    queryset = Release.objects.all()
    serializer_class = ReleaseSerializer
    lookup_field = "version"
    lookup_value_regex = "[^/]+"


def release(request, text):
    return HttpResponse(str(get_object_or_404(Release, version=text).version))


admin.site.register(Python)
admin.site.register(Tool, list_display=["version", "api"], list_filter=["api"])
admin.site.register(
    Release,
    list_display=["project", "version", "python", "conflicts"],
    list_filter=["version", "python"],
    search_fields=["version"],
    ordering=["version"],
)
router = routers.SimpleRouter()
router.register("api", Releases)
router.register("packages", view_set(Package, ["version", "python"]))
router.register("files", view_set(File, ["package"]))
router.register("tools", view_set(Tool, ["version", "api"]))
router.register("content", view_set(Content, ["version"], ContentFilter))
router.register("filtered", view_set(Release, ["version"], ReleaseFilter), "filtered")
python = serializers.PrimaryKeyRelatedField(
    queryset=Python.objects, pk_field=serializers.CharField()
)
router.register("builds", view_set(Build, ["python"], python=python))
urlpatterns = [
    path("admin/", admin.site.urls),
    path("release/<text>", release),
    path("objects", objects),
    path("summary/json", lambda request: JsonResponse(summary())),
    path("summary/rest", api_view()(lambda request: Response(summary()))),
    *router.urls,
]
