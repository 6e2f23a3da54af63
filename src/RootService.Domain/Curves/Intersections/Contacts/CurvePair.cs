using RootService.Domain.Curves.Intersections.Pieces;

namespace RootService.Domain.Curves.Intersections.Contacts;

/// <summary>Two curves under their band, or one curve twice.</summary>
internal sealed record CurvePair(CurvePath First, CurvePath Second, ContactBand Band, bool Planar, CancellationToken Cancellation)
{
    public bool IsSelf => First == Second;
}
