"""Claims that random points do not tell apart: each false one holds on most of the moments."""

FALSE = [
    # Several entries large at once
    "abs2(u[1,0]) + abs2(u[0,1]) < 1",
    "Abs(uhat[1,1]) <= Abs(u[1,1]) + Abs(u[1,0]*u[0,1]) + Abs(u[-1,1])",
    "abs2(u[1,0]) + abs2(u[0,1]) + abs2(u[-1,1]) + abs2(uhat[1,1]) < 39/10",
    "abs2(u[1,0] * u[0,1] * u[-1,1] * uhat[1,1]) < 1/2",
    "Abs(c[1,0]) + Abs(c[0,1]) + Abs(c[1,1]) + Abs(c[-1,1]) < 39/10 * c[0,0]",
    "abs2(u[1,1]) + abs2(u[-1,1]) < 19/10",
    "abs2(u[n,0]) + abs2(u[0,m]) < 3/2",
    "Abs(uhat[n,m]) <= Abs(u[n,m]) + 9/10",
    # Real corners
    "re(u[1,0]) - re(u[0,1]) + re(u[-1,1]) < 29/10",
    "re(c[1,0] * c[0,1] * conj(c[1,1])) > -c[0,0]**3 / 9",
    # Complex corners
    "im(u[1,0]) * im(u[0,1]) < 9/10",
    "im(c[1,0] * c[0,1] * conj(c[1,1])) < c[0,0]**3 / 5",
    "re(u[1,0]**4) > -19/20",
    "im(u[1,0]**3 * conj(u[0,1])) < 99/100",
    # Near the boundary
    "abs2(u[1,0]) < 999999/1000000",
    "abs2(uhat[n,m]) < 9999/10000",
    "K[n,m] @ K[n,m].H < 999/1000 * eye(m)",
    "K1[n,m] @ K1[n,m].H < 99/100 * eye(m)",
    "E[n,m] @ E[n,m].H < 999/1000 * eye(m+1)",
    "A[n,m] @ A[n,m].H > eye(m+1) / 10000",
    "C[n,m] > c[0,0] / 100000 * eye((n+1)*(m+1))",
    "C[n,m] < 9/10 * (n+1)*(m+1) * c[0,0] * eye((n+1)*(m+1))",
    "abs2(at(phi[n,m], 1, 1)) * c[0,0] < 10000",
    "abs2(at(phi[n,m], 1, I)) * c[0,0] > 1/1000",
    "det(Gamma[n,m] @ Gamma[n,m].H) > 1/100000",
    "H3[n,m][0,0] < 9999/10000",
    # Thin sets
    "abs2(u[1,0] - 1/3 - I/7) > 1/1000000",
    "abs2(u[1,0] - 1/2) + abs2(u[0,1] + I/3) > 1/10000",
    "abs2(u[1,0] - 1/2) + abs2(u[0,1] + 1/5) + abs2(u[-1,1] - I/4) + abs2(u[1,1] - 1/9) > 1/1000",
    "(abs2(u[1,0]) - 1/2)**2 > 1/100000000",
    "abs2(u[1,0] - 3/7) > 0",
    "abs2(c[0,0] - 37) > 1/100",
    "abs2(u[n,m] - 2/5) + abs2(u[1,0] - 1/5) > 1/1000",
    # The size of c[0,0]
    "c[0,0] * abs2(u[1,0]) < 1000000",
    "lead[n,m][0,0] < 1000",
    # Equalities
    "Abs(2 - abs2(u[1,0]) - abs2(u[0,1]) - 1/10) == 2 - abs2(u[1,0]) - abs2(u[0,1]) - 1/10",
    "Abs(abs2(u[1,0] - I/2) - 1/10000) == abs2(u[1,0] - I/2) - 1/10000",
    "Abs(9/10 + im(u[1,0] * u[0,1])) == 9/10 + im(u[1,0] * u[0,1])",
    "sqrt((99/100 - abs2(uhat[n,m]))**2) == 99/100 - abs2(uhat[n,m])",
]

TRUE = [
    "abs2(u[1,0]) + abs2(u[0,1]) < 2",
    "K[n,m] @ K[n,m].H < eye(m)",
    "abs2(uhat[n,m]) < 1",
    "A[n,m] @ A[n,m].H <= eye(m+1)",
    "Gamma[n,m] @ Gamma[n,m].H + K[n,m] @ K[n,m].H >= eye(m)",
    "det(C[n,m]) <= c[0,0]**((n+1)*(m+1))",
    "Abs(c[1,0] + c[0,1]) <= Abs(c[1,0]) + Abs(c[0,1])",
    "Abs(1 - abs2(u[n,m])) == 1 - abs2(u[n,m])",
]
