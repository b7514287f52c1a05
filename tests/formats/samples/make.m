% Writes the samples that come from Octave: octave make.m
save_header_format_string("# Created by Octave");
X = [3 1 4; 1 5 9; 2 6 5; 3 5 8];
Z = [1 2i 0; 3 -1 1.5+1i];
diagonal = diag([3 1 4]); wide = eye(2, 3); cdiagonal = diag([1+2i 3]);
permutation = eye(3)(:, [2 3 1]);
range = 1:2:8; falling = 1:-0.25:0; tenths = 0:0.1:0.5;
S = sparse([0 2 0; 7 0 0]); ZS = sparse(Z); BS = sparse([true false; true true]);
scalar = 2.5; cscalar = 1 - 2i; single_ = single([0.1 0.5]); bytes = uint8(X); small = int8(-3);
flags = X > 4; flag = true;
blocks = cat(3, [9 1; 1 9], [1 2; 3 1], [0 1; 1 0]);
words = "1 2 3"; cells = {X, 2}; record.inner = X; handle = @(x) x + 1; empty = [];
global shared; shared = [1 2];
save octave_matrix.txt X
save octave_all.txt words cells record handle X Z diagonal wide cdiagonal permutation range ...
  falling tenths S ZS BS scalar cscalar single_ bytes small flags flag blocks empty shared
