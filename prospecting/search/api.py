from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from prospecting.search.finding import Matches, search
from windsite.names import LONGEST_QUERY
from windsite.rest.schema import shape
from windsite.rest.serializers import checked
from windsite.rest.viewsets import user_of


class SearchQuery(serializers.Serializer):
    q = serializers.CharField(max_length=LONGEST_QUERY, default="", allow_blank=True, help_text="Words of the name.")
    workspace = serializers.UUIDField(required=False, help_text="By default all of yours.")


class Search(APIView):
    @extend_schema("search_retrieve", parameters=[SearchQuery], responses={200: shape(Matches)})
    def get(self, request: Request) -> Response:
        """Sites, towers, regions and areas by name, whatever its case, accents and punctuation."""
        asked = checked(SearchQuery, request.query_params)
        return Response(search(user_of(request), asked["q"], asked.get("workspace")))


urlpatterns = [path("search/", Search.as_view(), name="search")]
