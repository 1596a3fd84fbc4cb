package notation

// minorFunctions give the sign of a leading minor. By Gaussian elimination it is that of the pivots' product.
var minorFunctions = map[Language]string{
	MATLAB: `
function s = minor_sign(matrix, k)
    % The sign of the leading minor of size k, or 0 if a smaller one is zero.
    s = 1;
    for i = 1:k
        s = s * sign(matrix(i, i));
        if s == 0
            return
        end
        rest = i+1:k;
        matrix(rest, rest) = matrix(rest, rest) - matrix(rest, i) / matrix(i, i) * matrix(i, rest);
    end
end
`,
	Python: `

def minor_sign(matrix, k):
    # The sign of the leading minor of size k, or 0 if a smaller one is zero.
    rows, sign = [row[:k] for row in matrix[:k]], 1
    for i in range(k):
        if rows[i][i] == 0:
            return 0
        if rows[i][i] < 0:
            sign = -sign
        for row in rows[i + 1:]:
            for j in range(i + 1, k):
                row[j] -= Fraction(row[i], rows[i][i]) * rows[i][j]
    return sign
`,
	C: `
// The sign of the leading minor of size k, or 0 if a smaller one is zero.
static int minor_sign(int n, double matrix[n][n], int k)
{
    double rows[k][k];
    int sign = 1;
    for (int i = 0; i < k; i++)
        for (int j = 0; j < k; j++)
            rows[i][j] = matrix[i][j];
    for (int i = 0; i < k; i++) {
        sign *= (rows[i][i] > 0) - (rows[i][i] < 0);
        if (sign == 0)
            return 0;
        for (int row = i + 1; row < k; row++)
            for (int j = i + 1; j < k; j++)
                rows[row][j] -= rows[row][i] / rows[i][i] * rows[i][j];
    }
    return sign;
}
`,
}
