//! Roles from the names of layers, groups, classes and blocks.

use super::role::Role;
use crate::drawing::Names;

/// Words in English, German, French, Spanish, Portuguese, Italian, Dutch, Scandinavian, Polish, Russian,
/// Chinese and Japanese, and the layer codes of AIA, ISO 13567, ArchiCAD and IFC. A word may take a plural
/// `s`; with `*` it may go on in any way. Where a name has several, the earliest role here wins, so
/// `A-WALL-DIMS` is annotation and `wall_window` a window.
const WORDS: [(Role, &str); 9] = [
    (
        Role::Annotation,
        "anno* anntext dim dimension* text texte* texto* testo testi tekst txt label* note notiz* \
         nota iden tag title* titel* titre ttlb legend* leyenda grid* axis axe achse* raster* eje \
         asse assi defpoints viewport vport north nordpfeil compass scalebar massstab maßstab \
         symb* numbers num callout* leader* arrow* watermark logo button sensor icon \
         bemass* bemaß* bemaßung beschrift* raumstempel masskette* cote cotation* cota acotad* quote quota \
         maatvoering cartouche cajetin plankopf wymiar* opis размер* текст* оси 标注 尺寸 文字 轴* 寸法 \
         通り芯",
    ),
    (
        Role::Pattern,
        "hatch* patt pattern* schraff* hachur* sombread* tratteggi* arcering штрих* 填充 stair* \
         strs step treppe* stiege* escalier* escalera* escada* scala trap trappa trapp \
         schody лестниц* 楼梯 階段 ifcstair* railing* hral handrail* geländer",
    ),
    (
        Role::OtherLevel,
        "footer* footing* footprint fndn foundation* fundament* fondation* cimiento* cimentaci* \
         stem slab ifcslab beam joist* header* lintel* truss* roof* dach* toit* techo* tetto \
         ceiling* clng decke* plafond* overhead ovhd elec* lite lighting hvac duct* plumbing \
         pipe* sprinkler* demo demolition shadow* schatten",
    ),
    (
        Role::Window,
        "window* wndw wdw win glaz* glass cwall ifcwindow* fenster* fenêtre* \
         fenetre* vitrage* ventana* janela* finestr* raam ramen venster* fönster vindu* okno okna \
         окн* окон* 窗* 窓",
    ),
    (
        Role::Door,
        "door* ifcdoor* tür* tuer* tur turen porte puerta* porta deur* dörr* dør* drzwi двер* 门 門 \
         ドア 扉",
    ),
    (
        Role::Opening,
        "opening* opng öffnung* oeffnung* ouverture* menuiserie* abertura* apertur* carpinter* \
         esquadria* infissi serrament* kozijn* проем* 建具",
    ),
    (
        Role::Furniture,
        "furn* ifcfurn* fixture* fixt pfix case casework cabinet* counter eqpm equip* appliance* \
         bed sofa couch chair table desk shelf shelves wardrobe sink basin bathtub tub stove \
         fridge seat seating rug carpet plant tree vegetation car möbel* möbl* moebl* moebel* mobel* einricht* \
         sanit* meuble* mobilier* mueble* mobiliari* móve* arred* mobili meubel* möbler meble \
         мебел* сантех* 家具 洁具",
    ),
    (
        Role::Wall,
        "wall* ifcwall* partition* col column* pillar* wand* wände waende mauer* stütze* mur muro \
         muri murs murat* cloison* poteau* pared* tabique* pilar* parete pareti pilastr* muur \
         muren vägg* vegg* ściana ściany scian* стен* перегород* колонн* 墙* 壁* 柱",
    ),
    (
        Role::Area,
        "area net gross space ifcspace zone room circulation raum räume fläche* surface pièce \
         espace recinto ambiente помещ* 房间",
    ),
];

/// The role that an element's own names give, if any.
pub(super) fn role_of(names: &Names) -> Option<Role> {
    names.layers.iter().chain(&names.classes).chain(&names.id).find_map(|name| role_by_name(name))
}

pub(super) fn role_by_name(name: &str) -> Option<Role> {
    // AutoCAD puts the name of a referenced file first.
    let words = words_of(name.rsplit(['$', '|']).next().unwrap_or(name));
    let matches = |known: &str, word: &str| match known.strip_suffix('*') {
        Some(stem) => word.starts_with(stem),
        None => word.strip_prefix(known).is_some_and(|rest| rest.is_empty() || rest == "s"),
    };
    // A room is often named after what is in it.
    let is_room = words.iter().any(|word| word == "room");
    let found = WORDS.iter().filter(|(role, _)| !(is_room && *role == Role::Furniture));
    found
        .into_iter()
        .find(|(_, known)| {
            words.iter().any(|word| known.split(' ').any(|known| matches(known, word)))
        })
        .map(|(role, _)| *role)
}

/// Splits at anything but letters, and where a capital follows a small letter. Chinese and Japanese
/// have no blanks, so there every tail of a word counts too.
fn words_of(name: &str) -> Vec<String> {
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    for letter in name.chars().take(200) {
        if letter.is_alphabetic() {
            if !last.is_alphabetic() || (last.is_lowercase() && letter.is_uppercase()) {
                words.push(String::new());
            }
            words.last_mut().into_iter().for_each(|word| word.extend(letter.to_lowercase()));
        }
        last = letter;
    }
    let tails = words.iter().flat_map(|word| {
        word.char_indices()
            .filter(|&(at, letter)| at > 0 && letter >= '\u{3040}')
            .map(|(at, _)| word[at..].to_owned())
    });
    [tails.collect(), words].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_in_many_conventions_give_their_roles() {
        for (role, names) in [
            (Some(Role::Wall), "A-WALL Walls_1_ IfcWall Außen-Wände MUROS Стены 外墙"),
            (Some(Role::Window), "A-GLAZ plan$0$A-GLAZ-SILL wall_window Fenster2 Fenêtres 门窗"),
            (Some(Role::Door), "A-DOOR frontDoor Türen PUERTAS Двери"),
            (Some(Role::Furniture), "A-FURN dining_table Möbel A-FLOR-CASE"),
            (Some(Role::Annotation), "A-WALL-DIMS A-DOOR-IDEN Defpoints Bemaßung"),
            (Some(Role::OtherLevel), "S-STEM-WALL A-ROOF"),
            (None, "bedroom Layer_1 path20 outdoor context winter g12 LINE_7_ portable"),
        ] {
            names.split(' ').for_each(|name| assert_eq!(role_by_name(name), role, "{name}"));
        }
    }
}
