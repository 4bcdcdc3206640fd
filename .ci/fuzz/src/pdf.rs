//! Any bytes, read as PDF.

#![no_main]

const START: &[u8] = b"%PDF-1.6
1 0 obj<</Type/Catalog/Pages 2 0 R/OCProperties<</OCGs[5 0 R]/D<</OFF[5 0 R]>>>>>>endobj
2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj
3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 99 99]/Contents 4 0 R/Resources<</Properties<</L 5 0 R>>
/XObject<</X 6 0 R>>/ExtGState<</G<</ca 0>>>>/ColorSpace<</C[/Indexed/DeviceRGB 0(abc)]>>
/Font<</F<</Type/Font/Subtype/Type3/FontMatrix[1 0 0 1 0 0]/FirstChar 97/LastChar 97/Widths[1]
/Encoding<</Differences[97/a]>>/CharProcs<</a 6 0 R>>>>>>>>>>endobj
5 0 obj<</Type/OCG/Name(L)>>endobj
6 0 obj<</Subtype/Form/BBox[0 0 9 9]/Length 13>>stream
0 0 12 5 re f
endstream endobj
4 0 obj";

// A whole file is taken as it is, and anything else as the content of a page.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.starts_with(b"%PDF") {
        return arcwise_fuzz::convert(bytes, None);
    }
    let length = format!("<</Length {}>>stream\n", bytes.len());
    let end = b"\nendstream endobj\ntrailer<</Root 1 0 R>>\n%%EOF";
    arcwise_fuzz::convert(&[START, length.as_bytes(), bytes, end].concat(), None);
});
