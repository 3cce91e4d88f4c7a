#include "geodata/tables/naming/vocabulary.hpp"

namespace rahyab::tables {
namespace {

constexpr UnitWords known_units[] = {
    {Quantity::mass, 1, "kg,kgs,kilo,kilos,kilogram,kilograms,کیلوگرم,کیلو"},
    {Quantity::mass, 1000, "t,ton,tons,tonne,tonnes,تن"},
    {Quantity::mass, 0.001, "g,gr,gram,grams,گرم"},
    {Quantity::mass, 0.45359237, "lb,lbs,pound,pounds"},
    {Quantity::volume, 1000, "m3,cbm,cubic metres,cubic meters,cubic m,متر مکعب"},
    {Quantity::volume, 1, "l,lt,ltr,litre,litres,liter,liters,لیتر"},
    {Quantity::time, 60, "min,mins,minute,minutes,دقیقه"},
    {Quantity::time, 1, "s,sec,secs,second,seconds,ثانیه"},
    {Quantity::time, 3600, "h,hr,hrs,hour,hours,ساعت"},
    {Quantity::length, 1000, "m,metre,metres,meter,meters,متر"},
    {Quantity::length, 10, "cm,centimetres,centimeters,سانتی متر,سانت"},
    {Quantity::length, 1, "mm,millimetres,millimeters,میلی متر"},
    {Quantity::length, 1e6, "km,kilometres,kilometers,کیلومتر"},
    {Quantity::speed, 1, "km/h,kph,kmph,کیلومتر بر ساعت,کیلومتر در ساعت"},
    {Quantity::speed, 1.609344, "mph"},
};

constexpr std::string_view subject_words =
    "bin,container,customer,client,shop,store,outlet,student,pupil,household,order,point,site,"
    "place,location,asset,station,stop,item,unique,سطل,مخزن,کانتینر,زباله,مشتری,فروشگاه,دانش آموز,"
    "خانوار,اشتراک,سفارش,نقطه,محل,مکان,ایستگاه,کالا";

constexpr std::string_view coordinate_words =
    "coord,coords,coordinate,coordinates,gps,geo,wgs,84,4326,epsg,utm,dd,dms,decimal,deg,degree,"
    "degrees,in,m,point,pos,position,location,centroid,bin,stop,customer,site,home,e,n,x,y,مختصات,"
    "جغرافیایی,موقعیت,درجه,متر,نقطه,سطل,مخزن";

constexpr std::string_view load_words =
    "waste,garbage,demand,load,amount,quantity,qty,order,delivery,net,total,average,avg,mean,"
    "estimated,daily,per,day,in,of,زباله,پسماند,مقدار,میزان,بار,تقاضا,سفارش,خالص,کل,میانگین,"
    "متوسط,تقریبی,روزانه,در,روز,به,بر حسب,تولیدی";

constexpr std::string_view window_words =
    "time,hour,hours,window,tw,service,delivery,collection,visit,arrival,at,hh,mm,ss,ساعت,زمان,"
    "بازه,پنجره,زمانی,مجاز,کار,کاری,سرویس,خدمت,تحویل,جمع آوری,تخلیه,بازدید";

constexpr std::string_view numbering_words = "id,code,no,nr,num,number,کد,شناسه,شماره";

// Words that would change the meaning are left out on purpose. A bin's volume is not its load,
// visits in a week are not visits in a day, and an order's number is not its place in a route.
constexpr ColumnWords known_columns[] = {
    {"id", Content::identifier, "id,شناسه,code,کد,identifier,ref,no,nr,num,number,شماره",
     subject_words},
    {"name", Content::text, "name,نام,اسم,عنوان,label", subject_words},
    {"lon", Content::coordinate, "longitude,lon,lng,long,طول جغرافیایی,x,easting,طول",
     coordinate_words},
    {"lat", Content::coordinate, "latitude,lat,عرض جغرافیایی,y,northing,عرض", coordinate_words},
    {"position", Content::words,
     "lat lon,lat long,lat lng,latitude longitude,lon lat,long lat,lng lat,longitude latitude,"
     "position,location,coordinates,coords,gps,xy,موقعیت,مختصات,لوکیشن",
     coordinate_words},
    {"kg,weight", Content::number, "weight,wt,mass,وزن", load_words},
    {"t,ton,tons,tonnes,lb", Content::number, "weight,wt,mass,وزن", load_words, "", true},
    {"m3,l,litres,liters", Content::number, "volume,vol,حجم", load_words, "", true},
    {"demand", Content::number, "demand,تقاضا", "daily,customer,روزانه"},
    {"service_min,stop_min", Content::duration,
     "service time,service duration,stop time,stop duration,dwell,unloading time,unload time,"
     "handling time,time at stop,duration,زمان سرویس,زمان خدمت,زمان توقف,زمان تخلیه,زمان بارگیری,"
     "مدت",
     "service,stop,unloading,time,in,per,average,avg,زمان,سرویس,خدمت,دهی,توقف,تخلیه,به,میانگین",
     "min"},
    {"open,from", Content::clock,
     "open,opens,opening,earliest,start,starts,begin,ready time,not before,from,شروع,آغاز,"
     "زودترین,از",
     window_words},
    {"close,to", Content::clock,
     "close,closes,closing,latest,end,ends,finish,due,deadline,not after,until,till,to,پایان,"
     "خاتمه,اتمام,دیرترین,تا",
     window_words},
    {"days", Content::words, "days,weekdays,day,weekday,روزهای,روزها,ایام,روز,schedule,برنامه",
     "collection,service,delivery,pickup,visit,of,the,week,جمع آوری,سرویس,تخلیه,تحویل,بازدید,هفته"},
    {"visits", Content::number,
     "visits,times per day,تعداد بازدید,دفعات بازدید,دفعات در روز,دفعات روزانه,دفعات تخلیه در روز,"
     "دفعات جمع آوری در روز,تعداد تخلیه در روز",
     "number,no,of,daily,per,a,day,در,روز,روزانه"},
    {"per_week", Content::number,
     "per week,a week,weekly visits,weekly frequency,در هفته,دفعات هفتگی",
     "visits,times,collections,frequency,number,no,of,تعداد,دفعات,بازدید,تخلیه,جمع آوری,نوبت"},
    {"priority", Content::number, "priority,prio,اولویت", "level,service,سطح,درجه,سرویس"},
    {"side", Content::words, "side,سمت", "street,road,of,the,خیابان,معبر"},
    {"vehicles", Content::words, "vehicles,trucks,خودروهای,خودروها,خودرو مجاز,allowed vehicle",
     "allowed,permitted,type,types,مجاز"},
    {"way_id", Content::number, "osm way", "id"},
    {"max_walk_m", Content::number, "max walk,maximum walk,max walking,حداکثر پیاده روی",
     "distance,in,مسافت", "m", true},
    {"vehicle", Content::text,
     "vehicle,truck,van,lorry,خودرو,کامیون,ماشین,وسیله نقلیه,plate,پلاک,route,مسیر,driver,راننده",
     "id,code,no,nr,num,number,name,کد,شناسه,شماره,نام"},
    {"plate", Content::text, "plate,licence plate,license plate,registration,پلاک",
     "no,number,vehicle,truck,شماره,خودرو,انتظامی"},
    {"driver", Content::text, "driver,راننده", "name,نام"},
    {"capacity_kg", Content::number, "capacity,payload,ظرفیت", "load,weight,max,in,بار,وزنی,حمل,به",
     "kg"},
    {"capacity_m3", Content::number, "capacity,volume,ظرفیت,حجم", "body,in,حجمی,مخزن,به", "m3",
     true},
    {"shift", Content::text, "shift,working hours,شیفت,نوبت کاری,ساعت کار,ساعات کار", "کاری"},
    {"shift_start", Content::clock, "start,starts,from,شروع,آغاز", "shift,time,ساعت,شیفت,کار"},
    {"shift_end", Content::clock, "finish,ends,until,پایان,خاتمه", "shift,time,ساعت,شیفت,کار"},
    {"depot", Content::text, "garage,yard,پارکینگ,توقفگاه,دپو"},
    {"fixed_cost", Content::number, "هزینه ثابت", "روزانه"},
    {"cost_per_km", Content::number, "هزینه هر کیلومتر"},
    {"cost_per_hour", Content::number, "هزینه هر ساعت"},
    {"kind", Content::words, "type,نوع", "site,محل"},
    {"unload_minutes", Content::duration, "unloading time,unload time,زمان تخلیه,مدت تخلیه",
     "in,به", "min"},
    {"takes", Content::text, "accepts,پسماند مجاز,نوع پسماند"},
    {"windows", Content::text, "time windows,opening hours,ساعات کاری,بازه های زمانی"},
    {"setup_min", Content::duration, "setup time,set up time,parking time,زمان آماده سازی", "in,به",
     "min"},
    {"veh_type", Content::words, "vehicle type,truck type,vehicle kind,نوع خودرو,نوع ماشین"},
    {"stop", Content::text, "bin,container,customer,client,سطل,مخزن,مشتری,stop,ایستگاه",
     numbering_words},
    {"seq", Content::number,
     "seq,sequence,seq no,sequence no,sequence number,order,ترتیب,شماره ترتیب,نوبت",
     "stop,visit,visiting,call,route,delivery,of,in,بازدید,توقف,ایستگاه,تخلیه,جمع آوری,مسیر"},
    {"trip", Content::number, "trip,سفر", numbering_words},
    {"width_cm", Content::number, "width,عرض", "item,in,کالا,به", "cm", true},
    {"length_cm", Content::number, "length,طول", "item,in,کالا,به", "cm", true},
    {"count", Content::number, "count,quantity,qty,pieces,number of items,تعداد",
     "item,کالا,اقلام"},
    {"zone", Content::text, "zone,district,منطقه,محدوده,ناحیه", "name,traffic,نام,ترافیکی"},
    {"class", Content::text, "road class,road type,highway,نوع معبر,نوع خیابان"},
    {"kmh", Content::number, "speed,سرعت", "in,average,avg,متوسط,میانگین", "km/h"},
    {"max_kmh", Content::number, "max speed,maximum speed,حداکثر سرعت", "in", "km/h"},
    {"min_kmh", Content::number, "min speed,minimum speed,حداقل سرعت", "in", "km/h"},
    {"factor", Content::number, "factor,ضریب", "speed,traffic,سرعت,ترافیک"},
    {"closed", Content::flag, "closed,بسته,مسدود", "is,road,street"},
    {"oneway", Content::flag, "یک طرفه"},
    {"note", Content::text, "notes,comment,comments,remarks,توضیحات,توضیح,یادداشت,ملاحظات"},
};

}  // namespace

std::span<const UnitWords> unit_words() {
    return known_units;
}

std::span<const ColumnWords> column_words() {
    return known_columns;
}

}  // namespace rahyab::tables
