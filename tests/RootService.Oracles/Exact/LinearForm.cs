namespace RootService.Oracles;

/// <summary>A constant plus multiples of some unknowns.</summary>
internal sealed record LinearForm(Fraction[] Factors, Fraction Constant)
{
    public static LinearForm operator +(LinearForm a, Fraction constant) => a with { Constant = a.Constant + constant };

    public static LinearForm operator -(LinearForm a, LinearForm b) =>
        new([.. a.Factors.Zip(b.Factors, (left, right) => right.Sign == 0 ? left : left - right)], a.Constant - b.Constant);

    public static LinearForm operator *(LinearForm a, Fraction factor) =>
        new([.. a.Factors.Select(term => term.Sign == 0 ? term : term * factor)], a.Constant * factor);

    public static LinearForm Unknown(int index, int count) =>
        new([.. Enumerable.Repeat<Fraction>(0, index), 1, .. Enumerable.Repeat<Fraction>(0, count - index - 1)], 0);

    /// <summary>The values that make every form zero, by Gaussian elimination, or null if they are not unique.</summary>
    public static Fraction[]? Solve(LinearForm[] forms)
    {
        LinearForm[] rows = [.. forms];
        for (int column = 0; column < rows.Length; column++)
        {
            int pivot = Array.FindIndex(rows, column, row => row.Factors[column].Sign != 0);
            if (pivot < 0)
                return null;
            (rows[pivot], rows[column]) = (rows[column], rows[pivot] * (1 / rows[pivot].Factors[column]));
            for (int other = column + 1; other < rows.Length; other++)
            {
                if (rows[other].Factors[column].Sign != 0)
                    rows[other] -= rows[column] * rows[other].Factors[column];
            }
        }

        var values = new Fraction[rows.Length];
        for (int i = rows.Length - 1; i >= 0; i--)
        {
            Fraction[] factors = rows[i].Factors;
            IEnumerable<int> later = Enumerable.Range(i + 1, rows.Length - i - 1).Where(j => factors[j].Sign != 0);
            values[i] = -rows[i].Constant - Fraction.Sum(later.Select(j => factors[j] * values[j]));
        }

        return values;
    }
}
