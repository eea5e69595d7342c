using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.LinearAlgebra;

/// <summary>
/// An elimination order with little fill, by approximate minimum degree on the quotient graph: an eliminated pivot
/// becomes an element, which stands for the clique of its neighbours. Variables with the same neighbours are merged,
/// so each pivot is a supernode and its clique is the row structure of the factor.
/// </summary>
internal sealed class MinimumDegree
{
    private const int None = -1;

    private readonly Vertex[] vertices;
    private readonly int[] firstOfDegree;
    private readonly Dictionary<long, int> byNeighbourhood = [];
    private readonly List<int> scratch = [];
    private int stamp;
    private int lowestDegree;
    private int remaining;

    [MethodImpl(Loop.Hot)]
    private MinimumDegree(SparseMatrix[] parts)
    {
        remaining = parts[0].RowCount;
        vertices = new Vertex[remaining];
        firstOfDegree = new int[remaining + 1];
        firstOfDegree.AsSpan().Fill(None);
        for (int i = 0; i < vertices.Length; i++)
        {
            vertices[i].Seen = ++stamp;
            (vertices[i].Weight, vertices[i].NextMerged, vertices[i].LastMerged) = (1, None, i);
            scratch.Clear();
            foreach (var part in parts)
            {
                Gather(part.ColumnsOf(i), evenUnweighted: true);
            }

            (vertices[i].Neighbours, vertices[i].NeighbourCount) = ([.. scratch], scratch.Count);
            vertices[i].Elements = [];
            Enqueue(i, scratch.Count);
        }
    }

    /// <summary>
    /// The pivots in order, each with the variables below it; null once the factor exceeds the limit.
    /// </summary>
    public static List<(int[] Columns, int[] Below)>? Order(SparseMatrix[] parts, long mostEntries)
    {
        var graph = new MinimumDegree(parts);
        var pivots = new List<(int[] Columns, int[] Below)>();
        while (graph.remaining > 0 && mostEntries >= 0)
        {
            Interruption.Check();
            var (columns, below) = graph.Eliminate();
            pivots.Add((columns, below));
            mostEntries -= columns.Length * ((columns.Length / 2) + 1L + below.Length);
        }

        return mostEntries >= 0 ? pivots : null;
    }

    [MethodImpl(Loop.Hot)]
    private (int[] Columns, int[] Below) Eliminate()
    {
        while (firstOfDegree[lowestDegree] == None)
        {
            lowestDegree++;
        }

        int p = firstOfDegree[lowestDegree];
        ref var pivot = ref vertices[p];
        Dequeue(p);
        pivot.Seen = ++stamp;
        scratch.Clear();
        Gather(pivot.Neighbours.AsSpan(0, pivot.NeighbourCount));
        foreach (int e in pivot.Elements.AsSpan(0, pivot.ElementCount))
        {
            Gather(vertices[e].Clique);
            vertices[e].Clique = null;
        }

        int[] clique = [.. scratch];
        CountOutside(clique);
        byNeighbourhood.Clear();
        foreach (int i in clique)
        {
            Update(i, p);
        }

        int[] columns = Expand([p]), below = Expand(clique);
        remaining -= columns.Length;
        (pivot.Weight, pivot.Clique, pivot.CliqueWeight) = (0, clique, below.Length);
        foreach (int i in clique)
        {
            if (vertices[i].Weight > 0)
            {
                Enqueue(i, Math.Min(vertices[i].Degree + below.Length, remaining) - vertices[i].Weight);
            }
        }

        return (columns, below);
    }

    /// <summary>For each element that meets the clique, the weight of its variables outside the clique.</summary>
    [MethodImpl(Loop.Hot)]
    private void CountOutside(int[] clique)
    {
        foreach (int i in clique)
        {
            Dequeue(i);
            foreach (int e in vertices[i].Elements.AsSpan(0, vertices[i].ElementCount))
            {
                ref var element = ref vertices[e];
                element.Outside = (element.Seen == stamp ? element.Outside : element.CliqueWeight) - vertices[i].Weight;
                element.Seen = stamp;
            }
        }
    }

    /// <summary>Drops the edges that the pivot's element now covers, and bounds the degree outside it.</summary>
    [MethodImpl(Loop.Hot)]
    private void Update(int i, int p)
    {
        ref var v = ref vertices[i];
        int outside = 0, neighbours = 0, elements = 0;
        long hash = 0;
        foreach (int j in v.Neighbours.AsSpan(0, v.NeighbourCount))
        {
            if (vertices[j].Weight > 0 && vertices[j].Seen != stamp)
            {
                (v.Neighbours[neighbours++], outside, hash) =
                    (j, outside + vertices[j].Weight, hash + ((long)j * j) + j);
            }
        }

        foreach (int e in v.Elements.AsSpan(0, v.ElementCount))
        {
            if (vertices[e].Clique is not null && vertices[e].Outside > 0)
            {
                (v.Elements[elements++], outside, hash) = (e, outside + vertices[e].Outside, hash + ((long)e * e) + e);
            }
            else
            {
                vertices[e].Clique = null;
            }
        }

        if (elements == v.Elements.Length)
        {
            Array.Resize(ref v.Elements, (2 * elements) + 4);
        }

        v.Elements[elements] = p;
        (v.NeighbourCount, v.ElementCount, v.Degree) = (neighbours, elements + 1, Math.Min(v.Degree, outside));
        if (outside == 0)
        {
            Merge(i, p);
        }
        else if (!byNeighbourhood.TryAdd(hash, i) && byNeighbourhood[hash] is var twin && AreTwins(v, vertices[twin]))
        {
            Merge(i, twin);
        }
    }

    // Both lists keep their order, and elements are appended in order of creation.
    private static bool AreTwins(in Vertex a, in Vertex b) =>
        a.Elements.AsSpan(0, a.ElementCount).SequenceEqual(b.Elements.AsSpan(0, b.ElementCount))
        && a.NeighbourCount == b.NeighbourCount
        && !a.Neighbours.AsSpan(0, a.NeighbourCount).ContainsAnyExcept(b.Neighbours.AsSpan(0, b.NeighbourCount));

    private void Merge(int from, int into)
    {
        vertices[vertices[into].LastMerged].NextMerged = from;
        vertices[into].LastMerged = vertices[from].LastMerged;
        vertices[into].Weight += vertices[from].Weight;
        vertices[from].Weight = 0;
    }

    [MethodImpl(Loop.Hot)]
    private void Gather(ReadOnlySpan<int> candidates, bool evenUnweighted = false)
    {
        foreach (int j in candidates)
        {
            if (vertices[j].Seen != stamp && (evenUnweighted || vertices[j].Weight > 0))
            {
                vertices[j].Seen = stamp;
                scratch.Add(j);
            }
        }
    }

    [MethodImpl(Loop.Hot)]
    private int[] Expand(ReadOnlySpan<int> merged)
    {
        scratch.Clear();
        foreach (int first in merged)
        {
            for (int i = vertices[first].Weight > 0 ? first : None; i != None; i = vertices[i].NextMerged)
            {
                scratch.Add(i);
            }
        }

        return [.. scratch];
    }

    [MethodImpl(Loop.Inline)]
    private void Enqueue(int i, int degree)
    {
        (vertices[i].Degree, vertices[i].Previous, vertices[i].Next) = (degree, None, firstOfDegree[degree]);
        if (firstOfDegree[degree] != None)
        {
            vertices[firstOfDegree[degree]].Previous = i;
        }

        (firstOfDegree[degree], lowestDegree) = (i, Math.Min(lowestDegree, degree));
    }

    [MethodImpl(Loop.Inline)]
    private void Dequeue(int i)
    {
        var (previous, next) = (vertices[i].Previous, vertices[i].Next);
        (previous == None ? ref firstOfDegree[vertices[i].Degree] : ref vertices[previous].Next) = next;
        if (next != None)
        {
            vertices[next].Previous = previous;
        }
    }

    /// <summary>A variable while its weight is positive; an element while it has a clique.</summary>
    private struct Vertex
    {
        public int[] Neighbours, Elements;
        public int[]? Clique;
        public int NeighbourCount, ElementCount, Weight, CliqueWeight, Outside, Seen;
        public int Degree, Previous, Next, NextMerged, LastMerged;
    }
}
