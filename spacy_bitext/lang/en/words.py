"""English closed classes and irregular forms, which stand in for a tagger and a lemmatiser."""

_CLASSES = {
    "DET": "a an the my your his its our their whose",
    "ADP": "about above across after against along amid among amongst around as at before behind below "
    "beneath beside besides between beyond by despite down during except for from in inside into near of "
    "off on onto out outside over per since than through throughout till to toward towards under unlike "
    "until up upon versus via with within without",
    "AUX": "am are be been being is was were 're 'm have has had having 've do does did can cannot could "
    "may might must shall should will would 'll 'd ca wo "
    "aren couldn didn doesn hadn hasn isn shouldn wasn weren wouldn",
    "CCONJ": "and or but nor &",
    "SCONJ": "although because if that though unless whereas whether while when where which who whom",
    "PART": "not n't 't 's it there",
    "PRON": "i me you he him she her we us they them this these those myself yourself himself herself "
    "itself ourselves themselves what someone anyone everyone nobody something anything everything nothing",
    "ADV": "again almost already also always ever even here how however instead just never now often once "
    "only perhaps quite rather so sometimes soon still then therefore thus today together too very why yet",
    "ADJ": "all another any both each either every few many more most much neither no other "
    "several some such",
}
CLOSED_CLASS = {word: pos for pos, words in _CLASSES.items() for word in words.split()}
OPEN_TAGS = frozenset({"PRON", "ADV", "ADJ"})
"""Closed classes whose words still carry content: Japanese gives them a bunsetsu of their own."""
PARTICLES = frozenset({"up", "out", "off", "down"})
"""The words that, after a verb, are seldom prepositions."""

_IRREGULAR_VERBS = """
arise arose arisen, awake awoke awoken, be am are is was were been being, bear bore born borne,
beat beaten, become became, begin began begun, bend bent, bind bound, bite bitten, bleed bled,
blow blew blown, break broke broken, breed bred, bring brought, build built, burn burnt, buy bought,
catch caught, choose chose chosen, cling clung, come came, creep crept, deal dealt, die dying, dig dug,
do does did done, draw drew drawn, dream dreamt, drink drank drunk, drive drove driven, dwell dwelt,
eat ate eaten, fall fell fallen, feed fed, feel felt, fight fought, find found, flee fled, fly flew flown,
forbid forbade forbidden, forget forgot forgotten, forgive forgave forgiven, freeze froze frozen,
get got gotten, give gave given, go goes went gone, grow grew grown, hang hung, have has had, hear heard,
hide hid hidden, hold held, keep kept, kneel knelt, know knew known, lay laid, lead led, leap leapt,
learn learnt, leave left, lend lent, lie lain, light lit, lose lost, make made, mean meant, meet met,
mistake mistook mistaken, overcome overcame, overthrow overthrew overthrown, pay paid, rebuild rebuilt,
rewrite rewrote rewritten, ride rode ridden, ring rang rung, rise rose risen, run ran, say said,
see saw seen, seek sought, sell sold, send sent, shake shook shaken, shine shone, shoot shot, show shown,
shrink shrank shrunk, sing sang sung, sink sank sunk, sit sat, slay slew slain, sleep slept, slide slid,
speak spoke spoken, spend spent, spin spun, spring sprang sprung, stand stood, steal stole stolen,
stick stuck, strike struck, strive strove striven, swear swore sworn, sweep swept, swim swam swum,
swing swung, take took taken, teach taught, tear tore torn, tell told, think thought, throw threw thrown,
undergo underwent undergone, understand understood, undertake undertook undertaken, wake woke woken,
wear wore worn, weave wove woven, weep wept, win won, withdraw withdrew withdrawn, write wrote written
"""
_IRREGULAR_NOUNS = """
analysis analyses, calf calves, child children, crisis crises, criterion criteria, foot feet, goose geese,
half halves, index indices, knife knives, life lives, man men, mouse mice, phenomenon phenomena,
shelf shelves, thief thieves, tooth teeth, wife wives, wolf wolves, woman women
"""
_IRREGULAR_OTHERS = """
bad worse worst, big bigger biggest, early earlier earliest, good better best, great greater greatest,
he him his, high higher highest, i me my, large larger largest, long longer longest, low lower lowest,
not n't 't, old older oldest, she her, small smaller smallest, strong stronger strongest, they them their,
we us our, you your, young younger youngest
"""


def _base_forms(table: str) -> dict[str, str]:
    return {form: base for base, *forms in map(str.split, table.split(",")) for form in forms}


VERB_FORMS = _base_forms(_IRREGULAR_VERBS)
BASE_FORMS = VERB_FORMS | _base_forms(_IRREGULAR_NOUNS) | _base_forms(_IRREGULAR_OTHERS)
PLURALS = {noun: plural for plural, noun in _base_forms(_IRREGULAR_NOUNS).items()}
PLURALS |= {"person": "people", "leaf": "leaves", "basis": "bases", "thesis": "theses", "axis": "axes"}
PLURALS |= {noun: noun for noun in ("aircraft", "deer", "fish", "people", "series", "sheep", "species")}
