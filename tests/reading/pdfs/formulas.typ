#set math.equation(numbering: "(1)")
#set page(numbering: "1")
= Formulas
A mass $m$ on a spring of stiffness $k$ swings with $omega_n = sqrt(k slash m)$, and its energy is
conserved when nothing damps it. Take $m = 2 "kg"$ in what follows.
$ E = 1/2 m dot(x)^2 + 1/2 k x_0^2 $
$ y = e^(-zeta omega_n t) cos(omega_d t - phi) + e^(x_1) + x_(a^2) + 2^(3^n) $
$ r = sqrt(1 + sqrt(x^2 + 1)) + root(3, a/b) + root(n+1, c) + x^(1/2) $
$ w = sqrt((a^2/b + c/d_1) / (p/q + (r/s)/t)) $
$ u = ((a + b)/c)^2 [1 - abs(x/y)] + f'(x) + g''_1 $
$ S = sum_(i=1)^N sum_(j=0)^(i-1) a_(i j) + product_(k=1)^n k $
$ I = integral_0^(T slash 2) sin^2 t dif t $
$ L = lim_(x -> 0) (sin x)/x + (sum_(i=1)^n x_i)/n $
$ macron(x) = hat(y) + tilde(A) + dot.double(theta)_1 + dot(f) $
$ arrow(F) = m dot(arrow(v)) $
$ q = overline(u)/overline(v) + overline(u v) + underline(U)/underline(I) $
$ upright(bold(M)) dot.double(upright(bold(x))) = upright(bold(f)) $
$ h = underbrace(a + b, c) + 1 $
$ (a + b)^3 &= (a + b)(a^2 + 2 a b + b^2) \ &= a^3 + 3 a^2 b \ & quad + 3 a b^2 + b^3 $
$ R = mat(cos alpha, -sin alpha; sin alpha, cos alpha) mat(delim: "[", 1/2; x^2) $
$ B = mat(delim: "[", 1, 0, 0; 0, a + b, -c; 0, c, 1; 7, 8, 9) $
$ C = mat(delim: "[", 1, -2, x) $
$ D = mat(delim: "|", a, b; c, d) + binom(n, k) + vec(n, k) $
$ f(x) = cases(x^2 & "if" x >= 0, -x/2 & "otherwise") $
