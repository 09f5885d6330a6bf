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
  mrkvicka:
    "Mrkvička, T., Dvořák, J., González, J. A. and Mateu, J. (2021). Revisiting the random shift approach for testing in spatial statistics. Spatial Statistics, 42, 100430.",
  benjaminiHochberg:
    "Benjamini, Y. and Hochberg, Y. (1995). Controlling the false discovery rate: a practical and powerful approach to multiple testing. Journal of the Royal Statistical Society B, 57, 289–300.",
  knox: "Knox, E. G. (1964). The detection of space-time interactions. Applied Statistics, 13, 25–30.",
  diggleSpaceTime:
    "Diggle, P. J., Chetwynd, A. G., Häggkvist, R. and Morris, S. E. (1995). Second-order analysis of space-time clustering. Statistical Methods in Medical Research, 4, 124–136.",
  ester:
    "Ester, M., Kriegel, H.-P., Sander, J. and Xu, X. (1996). A density-based algorithm for discovering clusters in large spatial databases with noise. Proceedings of KDD-96, 226–231.",
} as const;
