"""Works that several declarations cite. Each adds its own pages, and the full stop."""

ARRIAGA_1984 = (
    "Arriaga, E. E. (1984). Measuring and explaining the change in life expectancies. "
    "Demography 21(1), 83-96"
)
ARRIAGA_CENSUS_DATA = (
    "Arriaga, E. E. El uso de datos censales en el análisis de discapacitados. Universidad "
    "Nacional de Córdoba, Programa de Demografía"
)
CELADE = "CELADE. Study of the Panama retrospective demographic survey of 1976"
COALE_1971 = "Coale, A. J. (1971). Age patterns of marriage. Population Studies 25(2), 193-214"
HAJNAL = (
    "Hajnal, J. (1953). Age at marriage and proportions marrying. Population Studies 7(2), 111-136"
)
HILL_TRUSSELL = (
    "Hill, K. and J. Trussell (1977). Further developments in indirect mortality estimation. "
    "Population Studies 31(2)"
)
INE = (
    "Instituto Nacional de Estadística (Spain). Encuesta sobre Discapacidades, Deficiencias y "
    "Estado de Salud 1999: metodología"
)
INEGI = "INEGI (Mexico). Censo de Población y Vivienda 2020, tabulados de discapacidad, cuadro 2"
JAGGER = (
    "Jagger, C., H. Van Oyen and J.-M. Robine (2014). Health Expectancy Calculation by the "
    "Sullivan Method: A Practical Guide, 4th edition"
)
MANUAL_II = (
    "United Nations (1955). Manual II: Methods of Appraisal of Quality of Basic Data for "
    "Population Estimates. New York"
)
MANUAL_X = (
    "United Nations (1983). Manual X: Indirect Techniques for Demographic Estimation. New York"
)
MINA = (
    "Mina, A. (undated). Uso del modelo estándar de nupcialidad de A. J. Coale en la elaboración "
    "de tablas de nupcialidad. El Colegio de México"
)
MOULTRIE = (
    "Moultrie, T. A., R. E. Dorrington, A. G. Hill, K. Hill, I. M. Timæus and B. Zaba, editors "
    "(2013). Tools for Demographic Estimation. Paris: IUSSP"
)
PAS = (
    "Arriaga, E. E., Johnson, P. D. and Jamison, E. (1994). Population Analysis with "
    "Microcomputers. Washington: US Bureau of the Census"
)
PRESTON = (
    "Preston, S. H., P. Heuveline and M. Guillot (2001). Demography: Measuring and Modeling "
    "Population Processes. Oxford: Blackwell"
)
UNITED_NATIONS_1982 = "United Nations (1982). Model Life Tables for Developing Countries. New York"
