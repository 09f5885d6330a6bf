/** The works that methods paragraphs cite. */
export const REFERENCES = {
  takai:
    "Takai, T. (2017). A graphical method for classifying spatial point patterns. Doctoral thesis, SOKENDAI (in Japanese).",
  myllymaki:
    "Myllymäki, M., Mrkvička, T., Grabarnik, P., Seijo, H. and Hahn, U. (2017). Global envelope tests for spatial processes. Journal of the Royal Statistical Society B, 79, 381–404.",
  ripley: "Ripley, B. D. (1977). Modelling spatial patterns. Journal of the Royal Statistical Society B, 39, 172–212.",
  tanakaOgata:
    "Tanaka, U. and Ogata, Y. (2012). Pseudo-likelihood analysis of cluster point processes and properties of the Palm intensity (in Japanese).",
  ogataTanemura:
    "Ogata, Y. and Tanemura, M. (1981). Estimation of interaction potentials of spatial point patterns through the maximum likelihood procedure. Annals of the Institute of Statistical Mathematics, 33.",
  ogataEtas:
    "Ogata, Y. (1988). Statistical models for earthquake occurrences and residual analysis for point processes. Journal of the American Statistical Association, 83, 9–27.",
  ogata: "Ogata, Y. A linear causal model whose output is a point process (in Japanese).",
  diggleKernel:
    "Diggle, P. J. (1985). A kernel method for smoothing point process data. Applied Statistics, 34, 138–147.",
  weightedK:
    "Baddeley, A. J., Møller, J. and Waagepetersen, R. (2000). Non- and semi-parametric estimation of interaction in inhomogeneous point patterns. Statistica Neerlandica, 54, 329–350.",
  waagepetersen:
    "Waagepetersen, R. P. (2007). An estimating function approach to inference for inhomogeneous Neyman–Scott processes. Biometrics, 63, 252–258.",
} as const;
